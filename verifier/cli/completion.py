from argparse import Namespace

import shtab

from verifier.cli.arguments import parser


def main(arguments: Namespace) -> int:
    print(shtab.complete(parser(for_completion=True), arguments.shell))
    return 0

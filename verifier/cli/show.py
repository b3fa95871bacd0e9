from argparse import Namespace

from verifier.checker.fields import Fields
from verifier.checker.guarantee import read_guarantee
from verifier.cli.common import json_from
from verifier.report.schemes import print_scheme


def main(arguments: Namespace) -> int:
    print_scheme(read_guarantee(Fields(json_from(arguments.certificate))))
    return 0

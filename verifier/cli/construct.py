from argparse import Namespace

from verifier.cli.common import print_json, save
from verifier.families.constructions import CONSTRUCTIONS, construct
from verifier.report.terminal import warn
from verifier.report.witness import print_witness, witness_json


def main(arguments: Namespace) -> int:
    found = construct(arguments.name, arguments.max_degree, arguments.size, arguments.rule)
    if arguments.size is not None and CONSTRUCTIONS[arguments.name].least_size is None:
        warn(f"--size is ignored: {arguments.name} has one graph for each max degree")
    result = {"rule": found.checked.rule.name} | witness_json(found)
    if arguments.json:
        print_json(result)
    else:
        print_witness(f"{arguments.name} under {result['rule']}", result)
    save(arguments, found.files())
    return 1 if result["violations"] else 0

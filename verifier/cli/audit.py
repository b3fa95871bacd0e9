from argparse import Namespace

from verifier.cli.common import json_from, print_json, save
from verifier.engines.audit import audit_run, ledger_json
from verifier.report.tables import print_ledger


def main(arguments: Namespace) -> int:
    found = audit_run(json_from(arguments.file), arguments.max_degree)
    assert found.checked.ledger
    result = ledger_json(found.checked.ledger)
    (print_json if arguments.json else print_ledger)(result)
    save(arguments, found.files())
    return 0 if result["ok"] else 1

from argparse import Namespace

from verifier.cli.common import print_json, save, workers
from verifier.engines import conjecture as engine
from verifier.engines.conjecture import Answer, Conjecture
from verifier.engines.tasks import Deadline, Runner
from verifier.formats.read import read_candidate
from verifier.report.terminal import say
from verifier.report.witness import print_witness, witness_json


def main(arguments: Namespace) -> int:
    conjecture = Conjecture.parse(arguments.conjecture, arguments.rule, arguments.max_degree)
    with workers(arguments) as runner:
        answer = _check(conjecture, arguments, runner)
    counterexample = witness_json(answer.counterexample) if answer.counterexample else None
    if arguments.json:
        result = {
            "verdict": answer.verdict,
            "method": answer.method,
            "range": answer.scope,
            "max_matched": answer.max_matched,
            "max_nodes": answer.max_nodes,
            "complete": answer.is_complete,
            "unchecked": answer.unchecked,
        }
        print_json(result | ({"counterexample": counterexample} if counterexample else {}))
    else:
        say(f"{answer.verdict}: {conjecture.formula.text}")
        say(f"Rule {conjecture.rule.name}, max degree {conjecture.max_degree}, by {answer.method}.")
        if counterexample:
            print_witness("Counterexample", counterexample)
            if not arguments.candidate:
                say(f"It has the fewest nodes among {answer.scope}.")
        else:
            say(
                "The candidate is no counterexample. " * bool(arguments.candidate)
                + f"It holds for {answer.scope}."
            )
        for line in answer.unchecked:
            say(f"Unchecked: {line}.")
        if not answer.is_complete:
            say("The time limit ran out before the end of the range that was asked for.")
    save(arguments, answer.files())
    return 1 if counterexample else 0 if answer.is_complete else 3


def _check(conjecture: Conjecture, arguments: Namespace, runner: Runner) -> Answer:
    if arguments.candidate:
        return engine.check_candidate(conjecture, *read_candidate(arguments.candidate))
    return engine.check(
        conjecture,
        arguments.max_matched,
        arguments.max_nodes,
        arguments.include_disconnected,
        runner,
        Deadline(arguments.time_limit),
    )

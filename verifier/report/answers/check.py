from verifier.questions.check import CheckResult
from verifier.report.terminal import say
from verifier.report.witness import print_witness

_METHODS = {
    "guarantee": "a guarantee",
    "sat": "SAT",
    "enumeration": "listing the graphs",
    "candidate": "testing the candidate",
    "input": "testing the given graphs",
    "strip": "a strip",
    "copies": "copies of one graph",
    "several degrees": "trying the first few",
}
_LARGE = {
    "strip": "It is cut from a strip",
    "copies": "It is made of copies of one graph",
}


def print_check(result: CheckResult) -> None:
    request, answer = result.request, result.answer
    if answer.beyond_range:
        say(f"False for large graphs, though it holds for {answer.scope}: {request.conjecture}")
    elif answer.verdict == "holds-up-to-bound":
        say(f"Not proved. It holds for {answer.scope}: {request.conjecture}")
    else:
        say(f"{answer.verdict}: {request.conjecture}")
    degree = (
        "every max degree from 3 on"
        if answer.is_for_any_degree
        else f"max degree {result.max_degree}"
    )
    say(f"For {request.rule.name} at {degree}, by {_METHODS[answer.method]}.")
    if answer.beyond_range:
        print_witness("Counterexample beyond the range", answer.beyond_range.checked)
    if answer.counterexample:
        print_witness("Counterexample", answer.counterexample.checked)
        if answer.method in _LARGE:
            say(f"{_LARGE[answer.method]}. A smaller one may exist, but not among {answer.scope}.")
        elif answer.is_smallest:
            say("No counterexample has fewer nodes.")
        elif not answer.is_complete:
            say(f"A smaller one may exist. None has fewer nodes among {answer.scope}.")
        elif request.candidate is None and request.graphs is None:
            say(f"It has the fewest nodes among {answer.scope}.")
    elif answer.verdict == "proved":
        say(f"It holds for {answer.scope}.")
    elif request.candidate is not None:
        say("The candidate is no counterexample.")
    for line in answer.unchecked:
        say(f"Unchecked: {line}.")
    if not answer.is_complete:
        say("The time limit ran out before the end of the range that was asked for.")

from verifier.questions.worst import WorstResult
from verifier.report.terminal import say
from verifier.report.witness import print_witness


def print_worst(result: WorstResult) -> None:
    worst = result.worst
    print_witness(result.request.rule.name, worst.found.checked, with_graph=False)
    standing = "proved" if worst.proof else "unchecked"
    bound = "none is shorter" if worst.exact else f"none is below {worst.lower_bound} steps"
    say(f"The run and the optimum are checked. That {bound} is {standing}.")

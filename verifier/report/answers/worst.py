from verifier.questions.worst import WorstResult
from verifier.report.terminal import print_run, say


def print_worst(result: WorstResult) -> None:
    worst = result.worst
    sizes = "{nodes} nodes and {edges} edges: |M| = {matched}, |M*| = {optimum}, ratio {ratio}"
    say(f"{result.request.rule.name} on {sizes.format_map(worst.found.sizes())}")
    print_run(worst.found.named_run())
    standing = "proved" if worst.proof else "unchecked"
    bound = "none is shorter" if worst.exact else f"none is below {worst.lower_bound} steps"
    say(f"  The run and the optimum are checked. That {bound} is {standing}.")
    for violation in worst.found.checked.violations:
        say(f"  The ledger is violated: {violation}")

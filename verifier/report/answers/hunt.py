from verifier.core.runs import fraction_text
from verifier.questions.hunt import HuntResult
from verifier.questions.hunt_periodic import StripResult
from verifier.questions.unroll import UnrollResult
from verifier.report.terminal import say
from verifier.report.witness import print_strip, print_witness


def print_hunt(result: HuntResult) -> None:
    witness, refutation, is_complete = result.hunted
    if witness:
        print_witness("Found", witness.checked)
    if refutation:
        say(f"Impossible, by a checked proof: there is no {refutation.goal.describe()}.")
    if result.request.optimum is None and result.optimum:
        say(f"The largest optimum is {result.optimum}.")
    if not is_complete:
        what = "a larger optimum is possible" if witness else "such a graph exists"
        say(f"Unknown: the time limit ran out before it was decided whether {what}.")


def print_periodic(result: StripResult) -> None:
    found, obstacle = result.hunted
    if found:
        print_strip("Found", found)
    if obstacle:
        answer = "No period has a larger optimum" if found else "Impossible"
        say(f"{answer}, by a checked guarantee: every run reaches {fraction_text(obstacle.ratio)}.")
    if not result.is_complete:
        sought = "a larger optimum" if found else "such a strip"
        say(f"Unknown: the search did not find {sought}, and no guarantee rules it out.")


def print_unrolled(result: UnrollResult) -> None:
    print_witness(
        f"Cut from a strip of ratio {result.strip.certificate['ratio']}", result.found.checked
    )

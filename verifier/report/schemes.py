"""Coin schemes, and the cases that block a better one."""

from math import lcm

from verifier.checker.fields import Json
from verifier.checker.guarantee import CheckedGuarantee
from verifier.core.runs import fraction_text
from verifier.report.terminal import print_table, say


def print_scheme(scheme: CheckedGuarantee) -> None:
    fractions = scheme.ratio, *scheme.weights.values(), *scheme.count_weights.values()
    coins = lcm(*(fraction.denominator for fraction in fractions))
    say(f"{scheme.rule.name}, max degree {scheme.max_degree}: ratio {fraction_text(scheme.ratio)}")
    start = scheme.ratio * coins
    say(f"A step pays {coins} coins, and each edge of M* starts with {start} or more.\n")
    degrees = range(1, scheme.max_degree + 1)
    held = {key: weight * coins for key, weight in scheme.weights.items()}
    print_table(
        "Coins of a node, by degree",
        ["role", *map(str, degrees)],
        (
            [role, *(held.get((role, d), "") for d in degrees)]
            for role in dict.fromkeys(r for r, _ in held)
        ),
    )
    if rows := [
        [*counts, weight * coins] for counts, weight in scheme.count_weights.items() if weight
    ]:
        title = "\nCoins of a side, by its degree-1 nodes (0 unless listed)"
        print_table(title, ["never matched", "singletons", "stranded", "coins"], rows)


def print_blocking(blocking: Json) -> None:
    say("\nThese cases block a better ratio. They are the LP's dual, which is unchecked.\n")
    print_table(
        "At the start, for one edge of M*",
        ["how often", "the ends of an M* edge, with degrees"],
        (
            [e["frequency"], ", ".join(f"{role} {d}" for role, d in e["ends"])]
            for e in blocking["start"]
        ),
    )
    print_table(
        "\nHalf-steps",
        ["how often", "degrees", "picked end", "its other neighbours", "degree-1 counts"],
        map(_half_step_cells, blocking["half_steps"]),
    )


def _half_step_cells(half: Json) -> list[str]:
    neighbours = (
        f"{n['role']} {n['degree']}" + " (partner)" * n["partner"] for n in half["neighbours"]
    )
    counts = half["counts_before"], half["counts_after"]
    return [
        half["frequency"],
        "{}-{}".format(*half["degrees"]),
        half["role"],
        ", ".join(neighbours),
        " to ".join(",".join(map(str, c)) for c in counts) if any(map(any, counts)) else "",
    ]

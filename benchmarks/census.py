"""Enumeration and the KarpSipser search beside nauty, which only counts the same graphs."""

import json
import re
from statistics import median

from timing import MATCHPROOF, nauty, timed

CLASSES = [(3, 18), (4, 15), (5, 13)]


def nauty_count(degree: int, nodes: int, repeats: int) -> tuple[float, int]:
    """The seconds of the faster generator, and geng's count."""
    geng = timed([nauty("geng"), "-cbu", f"-D{degree}", nodes], one_core=True)
    genbg = sum(
        timed([nauty("genbg"), "-cu", f"-D{degree}:{degree}", a, nodes - a], repeats, True).seconds
        for a in range(1, nodes // 2 + 1)
        if a * degree >= nodes - 1
    )
    return min(geng.seconds, genbg), int(re.findall(r"(\d+) graphs", geng.messages)[0])


def main() -> None:
    print("| D | nodes | graphs | nauty | count | search | search, 2 cores | memory |")
    print("|---|---|---|---|---|---|---|---|")
    for degree, nodes in CLASSES:
        repeats = 15 if nodes < 15 else 5
        peer, graphs = nauty_count(degree, nodes, repeats // 3)
        count = [*MATCHPROOF, "enumerate", "--count", "--max-degree", degree, "--nodes", nodes]
        search = [*MATCHPROOF, "search", "--rule", "karp-sipser", "--json", "--max-degree", degree]
        search += ["--min-nodes", nodes, "--max-nodes", nodes]
        counted = timed(count, repeats, one_core=True)
        # Alternating, so that a machine whose speed drifts treats both alike.
        pairs = [
            (timed(search, one_core=True), timed([*search, "--jobs", 2])) for _ in range(repeats)
        ]
        one, two = (min(timings) for timings in zip(*pairs, strict=True))
        speedup = median(a.seconds / b.seconds for a, b in pairs)
        assert graphs == int(counted.output) == json.loads(one.output)["rows"][0]["graphs"]
        print(
            f"| {degree} | {nodes} | {graphs:,} | {peer:.2f} s "
            f"| {counted.seconds:.2f} s ({counted.seconds / peer:.2f} of nauty) "
            f"| {one.seconds:.2f} s ({one.seconds / peer:.2f} of nauty) "
            f"| {speedup:.2f} times as fast "
            f"| {two.megabytes:.0f} MB |",
            flush=True,
        )


if __name__ == "__main__":
    main()

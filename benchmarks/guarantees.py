"""The cost of `prove`, with its hunt for a witness, and of verifying the guarantee."""

import json
import sys
import tempfile
from pathlib import Path

from timing import MATCHPROOF, timed

RULES = ["karp-sipser", "mds", "greedy", "min-greedy", "one-two-greedy", "min-min"]


def main() -> None:
    print("| rule | D | ratio | worst run | prove | memory | verify |\n" + "|---" * 7 + "|")
    for rule in sys.argv[1:] or RULES:
        for degree in range(3, 9):
            with tempfile.TemporaryDirectory() as out:
                flags = ["--rule", rule, "--max-degree", degree, "--json", "--out", out]
                found = timed([*MATCHPROOF, "prove", *flags])
                checked = timed([*MATCHPROOF, "verify", *Path(out).glob("guarantee-*")])
            result = json.loads(found.output.splitlines()[0])
            print(
                f"| {rule} | {degree} | {result['ratio']} | {result['upper_bound']} "
                f"| {found.seconds:.1f} s | {found.megabytes:.0f} MB | {checked.seconds:.2f} s |",
                flush=True,
            )


if __name__ == "__main__":
    main()

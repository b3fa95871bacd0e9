"""Building and verifying a trap chain, ledger included, at two sizes a factor of ten apart."""

import tempfile

from timing import MATCHPROOF, timed


def main() -> None:
    print("| nodes | construct | verify | against the first row |\n|---|---|---|---|")
    first = None
    for traps in (834, 8334):
        with tempfile.TemporaryDirectory() as out:
            flags = ["--max-degree", 4, "--size", traps, "--out", out]
            built = timed([*MATCHPROOF, "construct", "trap", *flags]).seconds
            checked = timed([*MATCHPROOF, "verify", out]).seconds
        first = first or built + checked
        growth = (built + checked) / first
        print(f"| {12 * traps + 5:,} | {built:.2f} s | {checked:.2f} s | {growth:.1f} |")


if __name__ == "__main__":
    main()

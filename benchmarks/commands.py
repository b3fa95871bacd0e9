"""Start-up, the full audits, tight witnesses, and verifying the committed certificates."""

from timing import MATCHPROOF, timed

COMMANDS = {
    "--help": 10,
    "verify tests/data/format-1/run.json": 10,
    "audit --max-degree 3 --max-nodes 14": 1,
    "audit --max-degree 4 --max-nodes 11": 1,
    "hunt --rule karp-sipser --max-degree 10 --matched 10 --optimum 18": 1,
    "verify certificates/": 1,
}


def main() -> None:
    print("| command | time |\n|---|---|")
    for command, repeats in COMMANDS.items():
        seconds = timed([*MATCHPROOF, *command.split()], repeats).seconds
        print(f"| `{command}` | {seconds:.2f} s |", flush=True)


if __name__ == "__main__":
    main()

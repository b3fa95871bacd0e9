"""The first `make run` in a new clone, of HEAD and in turn of each revision that is named."""

import subprocess
import sys
import tempfile

from timing import timed


def main() -> None:
    for revision in ("HEAD", *sys.argv[1:]):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["git", "clone", "--quiet", "--no-checkout", ".", folder], check=True)
            subprocess.run(["git", "-C", folder, "checkout", "--quiet", revision], check=True)
            first = timed(["make", "-C", folder, "run"])
            print(f"{revision}: {first.seconds:.1f} s, with {first.cpu_seconds:.1f} s of CPU time")


if __name__ == "__main__":
    main()

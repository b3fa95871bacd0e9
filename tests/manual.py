"""Runs what a page of the manual shows, in the current folder. It needs no test tools."""

import re
import subprocess
import sys
from pathlib import Path


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def run_commands(page):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        result = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command], capture_output=True, text=True
        )
        code = re.search(r"# exit (\d)", command)
        assert result.returncode == (int(code[1]) if code else 0), (command, result.stderr)
        assert "Traceback" not in result.stderr
        lines = result.stdout.splitlines()
        printed = [line.split() for line in lines]
        missing = [line for line in shown if line.split() not in printed and line != "..."]
        assert missing == [], (command, missing, result.stdout)
        if not re.search("--json|atlas", command):
            # Only a path may be longer.
            too_long = [line for line in lines if len(line) > 80 and len(line.split()) > 2]
            assert too_long == [], (command, too_long)


def run_programs(page):
    subprocess.run([sys.executable, "-c", "\n".join(blocks(page, "python"))], check=True)


if __name__ == "__main__":
    run_commands(Path(sys.argv[1]))
    run_programs(Path(sys.argv[1]))
    print("The page ran as it is written.")

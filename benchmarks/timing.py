"""Timing whole commands."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import NamedTuple

MATCHPROOF = [sys.executable, "-m", "verifier"]


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The peak of the largest process."""
    output: str
    messages: str


def timed(command: Sequence[object], repeats: int = 1, one_core: bool = False) -> Timing:
    """The fastest of some runs. The command must succeed, or be undecided at its time limit."""
    return min(_once([str(word) for word in command], one_core) for _ in range(repeats))


def _once(command: list[str], one_core: bool) -> Timing:
    if one_core:
        command = ["taskset", "-c", str(min(os.sched_getaffinity(0))), *command]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        text, messages = output.read(), errors.read()
    if process.returncode not in (0, 3):
        raise RuntimeError(f"{command} failed: {text}{messages}")
    return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, text, messages)


def nauty(tool: str) -> str:
    return shutil.which(f"nauty-{tool}") or shutil.which(tool) or sys.exit(f"{tool} is missing")

"""The entry point: every failure leaves as one line and an exit code."""

import gc
import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence

from verifier.cli.arguments import parser
from verifier.core.errors import MatchproofError, MissingDependency
from verifier.report.terminal import warn

INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    try:
        arguments = parser().parse_args(argv)
        # Each command's module is imported only now, so that the others' libraries cost nothing.
        command = importlib.import_module(f"verifier.cli.{arguments.command}")
        code: int = command.main(arguments)
        sys.stdout.flush()
        return code
    except MatchproofError as error:
        return _fail(error, error.exit_code)
    except ImportError as error:
        return _fail(MissingDependency.behind(error), 2)
    except BrokenPipeError:
        # The reader has what it wanted, as in `| head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else error, 2)
    except MemoryError:
        return _fail("out of memory", 3)
    except KeyboardInterrupt as interrupt:
        return _fail("; ".join(["interrupted", *interrupt.args]), INTERRUPTED)


def _fail(cause: object, code: int) -> int:
    warn(f"matchproof: {cause}")
    return code


def run() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # The collector would keep visiting the millions of small objects of a large graph.
    gc.set_threshold(1_000_000)
    code = main()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the work is over, and its code stands
    sys.exit(code)

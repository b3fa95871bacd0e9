"""What the commands share: workers, JSON in and out, and certificate files."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from verifier.checker.fields import MAX_FILE_BYTES, Json, parse_json, read_json
from verifier.engines.tasks import Runner
from verifier.formats.reading import ReadOptions
from verifier.formats.write import Files, prepare_folder, write_files
from verifier.report.terminal import warn


@contextmanager
def workers(arguments: Namespace) -> Iterator[Runner]:
    from verifier.campaigns.local import Local
    from verifier.report.progress import ProgressBar, Watched

    if getattr(arguments, "out", None):
        prepare_folder(arguments.out)
    bar = ProgressBar()
    with Local(arguments.jobs, bar.tick) as local:
        try:
            yield Watched(local, bar)
        finally:
            bar.end()


def json_from(source: str) -> Json:
    if source == "-":
        return parse_json(sys.stdin.buffer.read(MAX_FILE_BYTES + 1))
    return read_json(Path(source))


def read_options(arguments: Namespace) -> ReadOptions:
    return ReadOptions(
        arguments.format, arguments.sides, arguments.header, arguments.encoding, arguments.names
    )


def folder_of(source: str) -> Path | None:
    return None if source == "-" else Path(source).parent


def print_json(document: Json) -> None:
    print(json.dumps(document), flush=True)


def save(arguments: Namespace, files: Files) -> None:
    """Write certificates into the folder of --out, if there is one."""
    if arguments.out and files:
        write_files(arguments.out, files)
        first, *others = (name for name in files if name.endswith(".json"))
        warn(f"wrote {arguments.out / first}" + f" and {len(others)} more" * bool(others))

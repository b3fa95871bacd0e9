"""Graphs from files and standard input."""

import sys
from collections.abc import Iterator
from contextlib import nullcontext

from verifier.core.errors import InputError
from verifier.core.graph import Graph
from verifier.formats.graph6 import from_graph6


def graph6_lines(source: str) -> Iterator[tuple[int, str]]:
    """Each graph6 line with its line number."""
    with nullcontext(sys.stdin.buffer) if source == "-" else open(source, "rb") as file:
        for number, raw in enumerate(file, 1):
            line = raw.decode("utf-8-sig", "replace").strip().removeprefix(">>graph6<<")
            if line:
                yield number, line


def read_graphs(source: str) -> Iterator[Graph]:
    number = 0
    for number, line in graph6_lines(source):
        try:
            yield from_graph6(line)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if not number:
        raise InputError("the input holds no graph")

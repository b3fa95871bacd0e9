"""Graphs from files and standard input."""

import sys
from collections.abc import Iterator
from contextlib import nullcontext

from verifier.checker.fields import Fields, parse_json
from verifier.core.errors import InputError
from verifier.core.graph import Edge, Graph
from verifier.formats.graph6 import from_graph6


def graph6_lines(source: str) -> Iterator[tuple[int, str]]:
    """Each graph6 line with its line number."""
    with nullcontext(sys.stdin.buffer) if source == "-" else open(source, "rb") as file:
        for number, raw in enumerate(file, 1):
            line = raw.decode("utf-8-sig", "replace").strip().removeprefix(">>graph6<<")
            if line:
                yield number, line


def read_candidate(source: str) -> tuple[Graph, list[Edge] | None]:
    """One graph, and a run if the file is JSON and has one."""
    with nullcontext(sys.stdin.buffer) if source == "-" else open(source, "rb") as file:
        data = file.read()
    if b'"' not in data:
        return from_graph6(data.decode(errors="replace").strip()), None
    fields = Fields(parse_json(data))
    graph = Graph.named(fields.pairs("edges"))
    return graph, graph.numbered(fields.pairs("run")) if "run" in fields else None


def read_graphs(source: str) -> Iterator[Graph]:
    number = 0
    for number, line in graph6_lines(source):
        try:
            yield from_graph6(line)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if not number:
        raise InputError("the input holds no graph")

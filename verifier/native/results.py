"""Names for the parts of the kernel's results, which it and the checkpoints hold as plain lists."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple, Self

from verifier.core.graph import Edge


def packed(edges: Iterable[Edge]) -> bytes:
    return array("i", list(chain.from_iterable(edges))).tobytes()


def edges_in(pairs: Iterable[Sequence[int]]) -> list[Edge]:
    return [(u, v) for u, v in pairs]


class RunRecord(NamedTuple):
    graph6: str
    run: list[Edge]
    optimum: list[Edge]

    @classmethod
    def read(cls, plain: Any) -> Self:
        graph6, run, optimum = plain
        return cls(graph6, edges_in(run), edges_in(optimum))


class Cell(NamedTuple):
    """The graphs of one node count whose worst run and optimum have these sizes."""

    nodes: int
    matched: int
    optimum: int
    graphs: int
    place: list[Any]
    """Of the witness in a fixed order of all graphs, so that any cut finds the same one first."""
    witness: str

    @classmethod
    def read(cls, plain: Any) -> Self:
        nodes, matched, optimum, graphs, place, witness = plain
        return cls(nodes, matched, optimum, graphs, list(place), witness)


class ShardCensus(NamedTuple):
    cells: list[Cell]
    violations: list[RunRecord]

    @classmethod
    def read(cls, plain: Any) -> Self:
        cells, violations = plain
        return cls(list(map(Cell.read, cells)), list(map(RunRecord.read, violations)))


class Finding(NamedTuple):
    """How often an audit met one case of the proof or one failure, and the first example."""

    times: int
    example: RunRecord | None

    @classmethod
    def read(cls, plain: Any) -> Self:
        times, example = plain
        return cls(times, RunRecord.read(example) if example else None)


class ShardAudit(NamedTuple):
    graphs: int
    ledgers: int
    findings: list[Finding]

    @classmethod
    def read(cls, plain: Any) -> Self:
        graphs, ledgers, findings = plain
        return cls(graphs, ledgers, list(map(Finding.read, findings)))


class Attained(NamedTuple):
    """Sizes that some run attains, and a graph on which it does."""

    edges: int
    matched: int
    optimum: int
    graph6: str

    @classmethod
    def read(cls, plain: Any) -> Self:
        (edges, matched, optimum), graph6 = plain
        return cls(edges, matched, optimum, graph6)

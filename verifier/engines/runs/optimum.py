"""Maximum matchings, with the evidence that they are maximum."""

from collections.abc import Sequence
from typing import NamedTuple

from verifier.core.graph import Edge, Graph
from verifier.native import kernel
from verifier.native.results import packed


class Optimum(NamedTuple):
    edges: list[Edge]
    barrier: list[int]
    """A Tutte-Berge set."""


def maximum_matching(graph: Graph, start: Sequence[Edge] = ()) -> Optimum:
    mate, barrier = kernel.grow_matching(len(graph.nodes), packed(graph.edges), packed(start))
    return Optimum([(u, v) for u, v in enumerate(mate) if u < v], sorted(barrier))


def vertex_cover(graph: Graph, optimum: Optimum) -> list[int]:
    """Konig's cover: the barrier, and one side of each perfectly matched component beyond it."""
    assert graph.sides is not None
    parts = [part for part in graph.components(without=optimum.barrier) if len(part) > 1]
    return sorted(optimum.barrier + [u for part in parts for u in part if graph.sides[u] == 0])

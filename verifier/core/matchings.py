"""Matchings, and the evidence that one is maximum."""

from collections.abc import Iterable, Sequence

from verifier.core.errors import FalseClaim
from verifier.core.graph import Edge, Graph


def mates(matching: Iterable[Edge]) -> dict[int, int]:
    return {node: mate for u, v in matching for node, mate in ((u, v), (v, u))}


def check_matching(graph: Graph, matching: Sequence[Edge], called: str) -> None:
    covered = bytearray(len(graph.nodes))
    for u, v in matching:
        if not graph.has_edge(u, v):
            raise FalseClaim(f"{called} holds {graph.show(u, v)}, which is not an edge")
        if covered[u] or covered[v]:
            node = u if covered[u] else v
            raise FalseClaim(f"{called} is no matching: it covers node {graph.show(node)} twice")
        covered[u] = covered[v] = True


def check_cover(graph: Graph, cover: Sequence[int], size: int) -> None:
    """No matching is larger than a vertex cover, so one of `size` nodes caps them all."""
    nodes = set(cover)
    for u, v in graph.edges:
        if u not in nodes and v not in nodes:
            raise FalseClaim(f"the cover misses edge {graph.show(u, v)}")
    if len(cover) != size:
        raise FalseClaim(
            f"the optimum has {size} edges and the cover {len(cover)} nodes, "
            "so the optimum is not shown to be maximum"
        )


def check_barrier(graph: Graph, barrier: Sequence[int], size: int) -> None:
    """Tutte and Berge: an edge of a matching meets the barrier or lies in a component beyond it."""
    most = len(barrier) + sum(len(part) // 2 for part in graph.components(without=barrier))
    if most != size:
        raise FalseClaim(
            f"the optimum has {size} edges and the Tutte-Berge set allows {most}, "
            "so the optimum is not shown to be maximum"
        )

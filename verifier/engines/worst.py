"""The worst run of a rule on one graph."""

from dataclasses import dataclass

from verifier.checker.ledger import LEAST_DEGREE
from verifier.core.errors import InputError
from verifier.core.graph import Edge, Graph
from verifier.core.rules import Rule
from verifier.engines.certify import Certified, certify_run, require_bipartite
from verifier.engines.short_run import any_run, shortest_run_by_sat
from verifier.engines.tasks import INLINE, Deadline, OutOfTime, Runner, Task, run_all
from verifier.formats.graph6 import to_graph6
from verifier.native import kernel


@dataclass(frozen=True)
class Worst:
    found: Certified
    lower_bound: int

    @property
    def exact(self) -> bool:
        return self.lower_bound == len(self.found.checked.run)


def shortest_run(graph: Graph, rule: Rule, engine: str) -> list[Edge]:
    if engine == "sat":
        return shortest_run_by_sat(graph, rule)
    if len(graph.nodes) > 64:
        raise InputError("the native engine takes at most 64 nodes")
    return kernel.worst_run(to_graph6(graph), rule.tabulate(graph.max_degree))


def worst_run(
    graph: Graph,
    rule: Rule,
    engine: str = "native",
    time_limit: float | None = None,
    runner: Runner = INLINE,
) -> Worst:
    require_bipartite(graph)
    degree = max(graph.max_degree, LEAST_DEGREE)
    try:
        task = Task(shortest_run, (graph, rule, engine))
        (run,) = run_all(runner, "worst run", [task], Deadline(time_limit))
    except OutOfTime:
        found = certify_run(graph, rule, degree, any_run(graph, rule))
        return Worst(found, (len(found.checked.optimum) + 1) // 2)
    return Worst(certify_run(graph, rule, degree, run), len(run))

"""The worst run of a rule on one graph."""

from dataclasses import dataclass

from verifier.checker.encodings.short_run import ShortRun
from verifier.checker.ledger import LEAST_DEGREE
from verifier.core.errors import InputError, Undecided
from verifier.core.graph import Edge, Graph
from verifier.core.rules import Rule
from verifier.engines.certify import Certified, certify_run, require_bipartite
from verifier.engines.sat import Refutation, decide
from verifier.engines.short_run import any_run, shortest_run_by_sat
from verifier.engines.tasks import INLINE, Deadline, OutOfTime, Runner, Task, run_all
from verifier.formats.graph6 import to_graph6
from verifier.formats.write import Files
from verifier.native import kernel


@dataclass(frozen=True)
class Worst:
    found: Certified
    lower_bound: int
    proof: Refutation | None = None

    @property
    def exact(self) -> bool:
        return self.lower_bound == len(self.found.checked.run)

    def files(self) -> Files:
        return self.found.files() | (self.proof.files() if self.proof else {})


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
    prove: bool = False,
    runner: Runner = INLINE,
) -> Worst:
    require_bipartite(graph)
    degree = max(graph.max_degree, LEAST_DEGREE)
    deadline = Deadline(time_limit)
    try:
        task = Task(shortest_run, (graph, rule, engine))
        (run,) = run_all(runner, "worst run", [task], deadline)
    except OutOfTime:
        found = certify_run(graph, rule, degree, any_run(graph, rule))
        return Worst(found, (len(found.checked.optimum) + 1) // 2)
    found = certify_run(graph, rule, degree, run)
    if not prove:
        return Worst(found, len(run))
    try:
        proof = decide(ShortRun(rule, graph, len(run)), runner, deadline)
    except OutOfTime:
        return Worst(found, len(run))
    if not isinstance(proof, Refutation):
        raise Undecided(f"the engines disagree: SAT finds a run of {len(proof.run)} steps")
    return Worst(found, len(run), proof)

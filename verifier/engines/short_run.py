"""The worst run on a graph by SAT: ask for a shorter run until there is none."""

from verifier.checker.encodings.short_run import ShortRunFormula
from verifier.core.graph import Edge, Graph
from verifier.core.rules import Rule
from verifier.core.runs import ReducedGraph

SOLVER = "cadical195"


def any_run(graph: Graph, rule: Rule) -> list[Edge]:
    reduced = ReducedGraph(graph, rule)
    run = []
    while reduced.has_edges():
        run.append(next(filter(reduced.is_legal, reversed(reduced.first_ranked()))))
        reduced.match(run[-1])
    return run


def shortest_run_by_sat(graph: Graph, rule: Rule) -> list[Edge]:
    from pysat.solvers import Solver

    run = any_run(graph, rule)
    if len(run) <= 1:
        return run
    formula = ShortRunFormula(graph, rule, len(run) - 1)
    with Solver(SOLVER, bootstrap_with=formula.cnf.clauses) as solver:
        while solver.solve():
            model = set(solver.get_model())
            run = [edge for step in formula.picked for edge, x in step.items() if x in model]
            solver.add_clause([-formula.is_taken[len(run) - 1]])
    return run

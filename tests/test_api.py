from fractions import Fraction

import networkx as nx
import pytest
from oracles import shortest_length

import verifier


def test_the_public_names():
    assert " ".join(verifier.__all__) == (
        "Algorithm Audit Census Expectation FalseClaim Guarantee InputError Item MatchproofError "
        "QueryCommit Run TransferRules Undecided Verdict WorstRun audit construct expected hunt "
        "play prove read_graphs search verify worst"
    )
    assert all(getattr(verifier, name).__doc__ for name in verifier.__all__)


def test_any_nodes_come_back_as_they_were(tmp_path):
    graph = nx.grid_2d_graph(3, 4)
    graph.add_edges_from([("(0, 0)", (0, 0)), (2**70, 1.5), (1.5, 1.5)])
    found = verifier.worst(graph, "greedy")
    assert found.graph is graph
    assert nx.is_maximal_matching(nx.Graph(e for e in graph.edges if e[0] != e[1]), set(found.run))
    assert found.exact
    assert verifier.verify(*found.save(tmp_path)).kind == "run"
    assert found._repr_svg_().startswith("<svg")


def test_a_rule_as_a_function():
    def rule(du, dv):
        return -du * dv, du

    found = verifier.worst(nx.krackhardt_kite_graph(), rule)
    assert len(found.run) == shortest_length(list(nx.krackhardt_kite_graph().edges), rule)
    assert found.certificate["rule"].startswith("order: 6-6 < 5-6 < ")
    assert verifier.verify(found.certificate).kind == "run"
    assert verifier.prove(lambda du, dv: du + dv, 3).ratio == Fraction(2, 3)
    assert verifier.search(lambda du, dv: du > 1, 3, 8).worst[8] == Fraction(3, 4)


def test_order_rules():
    assert verifier.prove("order: 1-*", 3).ratio == Fraction(3, 4)
    assert verifier.hunt("order: 1-1 < 2-1 < 1-3 = 2-2 < 2-3", 3, 4, 6).ratio == Fraction(2, 3)
    for text in ("order:", "order: 1-2 < 2-1", "order: 0-1", "order: 1-2 > 2-2"):
        with pytest.raises(verifier.InputError, match="pair"):
            verifier.prove(text, 3)


def test_the_other_functions(file):
    (graph,) = verifier.read_graphs(file("a,b\nb,c\nc,d\n"))
    assert graph.graph["read_as"].startswith("edge list")
    assert verifier.expected(graph, "greedy").expected == Fraction(5, 3)
    assert verifier.hunt("karp-sipser", 3, 2, 3) is None
    assert nx.is_bipartite(verifier.construct("trap", 4, 2).graph)
    assert verifier.play("min-greedy", 4, 2).ratio == Fraction(10, 14)
    broken = verifier.audit(3, 8, transfers=verifier.TransferRules("none"))
    assert len(broken.failures["the balance bounds fail"].graph) == 8
    assert verifier.construct("trap", 4, 50)._repr_svg_() is None


@pytest.mark.parametrize("key", [None, float("nan"), (1, float("nan"))])
def test_a_key_without_an_order_is_refused(key):
    with pytest.raises(verifier.InputError, match="no order"):
        verifier.worst(nx.path_graph(4), lambda du, dv: key)

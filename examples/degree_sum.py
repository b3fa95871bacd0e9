"""A bad graph for the rule that picks an edge of least degree sum, and how much worse it can get.

Published: a graph with ratio D/(2D-2). Besser and Werth, arXiv:1504.05830, Theorem 5. The exact
ratio of the rule is not in the paper.
"""

from fractions import Fraction

import matchproof

for degree in range(3, 6):
    graph = matchproof.construct("mds", max_degree=degree).graph
    on_graph = matchproof.worst(graph, "mds").ratio
    published = Fraction(degree, 2 * degree - 2)
    print(f"D = {degree}, on the paper's graph: ours {on_graph}, published {published}")
    found = matchproof.prove("mds", max_degree=degree)
    assert found.exact
    print(f"  Another graph brings it down to {found.ratio}, and none further.")

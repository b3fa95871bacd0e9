"""MinGreedy's exact ratio on all graphs of max degree D, bipartite or not.

Published: (D-1)/(2D-3). Besser, arXiv:1408.0596v3.
"""

from fractions import Fraction

import matchproof

for degree in range(3, 6):
    found = matchproof.prove("min-greedy", max_degree=degree, general=True)
    assert found.exact
    print(f"D = {degree}: ours {found.ratio}, published {Fraction(degree - 1, 2 * degree - 3)}")

"""KarpSipser's exact ratio on bipartite graphs of max degree D.

Published: D/(2D-2). Besser and Werth, arXiv:1504.05830, Theorems 1 and 2.
"""

from fractions import Fraction

import matchproof

for degree in range(3, 7):
    found = matchproof.prove("karp-sipser", max_degree=degree)
    assert found.exact
    print(f"D = {degree}: ours {found.ratio}, published {Fraction(degree, 2 * degree - 2)}")

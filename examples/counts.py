"""The number of connected bipartite graphs on n nodes.

Published: sequence A005142 of the On-Line Encyclopedia of Integer Sequences.
"""

import matchproof

for nodes, published in {8: 182, 9: 730, 10: 4032, 11: 25598, 12: 212780}.items():
    ours = matchproof.count_graphs(max_degree=nodes - 1, nodes=nodes)
    print(f"n = {nodes}: ours {ours}, published {published}")

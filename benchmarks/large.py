"""`worst` on large random bipartite graphs, beside networkx reading the file and finding a maximum
matching. Then trap chains whose names are shuffled."""

import json
import random
import sys
import tempfile
from pathlib import Path

from timing import MATCHPROOF, timed

from verifier.families.constructions import construct

NETWORKX = """
import sys, networkx as nx
graph = nx.read_edgelist(sys.argv[1])
top = [u for u, side in nx.bipartite.color(graph).items() if side]
print(len(nx.bipartite.hopcroft_karp_matching(graph, top)) // 2)
"""


def random_graph(path: Path, edges: int, time_limit: float) -> None:
    draw, side = random.Random(1), edges // 4
    with path.open("w") as file:
        file.writelines(
            f"{draw.randrange(side)} {side + draw.randrange(side)}\n" for _ in range(edges)
        )
    peer = timed([sys.executable, "-c", NETWORKX, path])
    print(f"{edges:,} edges: networkx takes {peer.seconds:.1f} s and {peer.megabytes:.0f} MB")
    for rule in ("karp-sipser", "mds", "greedy"):
        ours = timed(
            [*MATCHPROOF, "worst", path, "--json", "--rule", rule, "--time-limit", time_limit]
        )
        assert json.loads(ours.output)["optimum"] == int(peer.output)
        share = (ours.seconds - time_limit) / peer.seconds
        print(
            f"  {rule}, limit {time_limit} s: {ours.seconds:.1f} s, the limit and {share:.2f} of "
            f"networkx; {ours.megabytes:.0f} MB",
            flush=True,
        )


def trap_chain(path: Path, degree: int, traps: int) -> None:
    trap = construct("trap", degree, traps).checked
    names = random.Random(1).sample(trap.graph.nodes, len(trap.graph.nodes))
    path.write_text(json.dumps({"edges": [[names[u], names[v]] for u, v in trap.graph.edges]}))
    ours = timed([*MATCHPROOF, "worst", path, "--json", "--rule", "karp-sipser"])
    found = json.loads(ours.output)
    print(
        f"trap chain, D = {degree}, {len(names)} nodes: {ours.seconds:.1f} s, exact: "
        f"{found['exact']}, {found['matched']} steps against the paper's {len(trap.run)}"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        random_graph(path, 200_000, 0.01)
        random_graph(path, 1_000_000, 10)
        for degree, traps in ((3, 20), (5, 20), (3, 55)):
            trap_chain(path, degree, traps)


if __name__ == "__main__":
    main()

// M* on a small graph. If that is bipartite, it is grown from M along augmenting paths.
#pragma once

#include "matching/blossom.hpp"

namespace kernel {

inline bool augment(const Graph& graph, int u, Mask& unseen, Matching& matching) {
  if (const Mask free = graph.adjacent[u] & ~matching.covered) {
    matching.pair(u, lowest(free));
    return true;
  }
  while (const Mask next = graph.adjacent[u] & unseen) {
    const int v = lowest(next);
    unseen &= ~bit(v);
    if (augment(graph, matching.mate[v], unseen, matching)) {
      matching.pair(u, v);
      return true;
    }
  }
  return false;
}

inline Matching maximum_matching(const Graph& graph, Matching matching) {
  if (!(graph.all() & ~graph.left & ~matching.covered)) return matching;
  for (int u : each(graph.left & ~matching.covered)) {
    Mask unseen = graph.all();
    matching.edges += augment(graph, u, unseen, matching);
  }
  return matching;
}

inline Matching maximum_matching_with_blossoms(const Graph& graph) {
  Edges edges;
  for (int u = 0; u < graph.nodes; ++u)
    for (int v : each(graph.adjacent[u] & ~first_nodes(u))) edges.emplace_back(u, v);
  const auto mate =
      Blossom(Lists(graph.nodes, edges), std::vector<int>(graph.nodes, kUnmatched)).mate;
  Run pairs;
  for (int u = 0; u < graph.nodes; ++u)
    if (u < mate[u]) pairs.push(u, mate[u]);
  return Matching(pairs);
}

// Keeps the augmenting paths of M and M*, and M's own edges everywhere else.
inline Matching normalise(const Graph& graph, const Matching& matched, const Matching& optimum) {
  Matching normal = matched;
  normal.edges = optimum.edges;
  for (int start : each(graph.left & optimum.covered & ~matched.covered)) {
    int u = start;
    while (optimum.covers(u) && matched.covers(optimum.mate[u])) u = matched.mate[optimum.mate[u]];
    if (!optimum.covers(u)) continue;
    for (u = start;; u = matched.mate[optimum.mate[u]]) {
      normal.pair(u, optimum.mate[u]);
      if (!matched.covers(optimum.mate[u])) break;
    }
  }
  return normal;
}

}  // namespace kernel

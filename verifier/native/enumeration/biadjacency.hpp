// A bipartite graph as the enumerator holds it: a row of left neighbours for each right node.
#pragma once

#include <span>

#include "base/graph.hpp"

namespace kernel {

constexpr int kMaxLeft = 16, kMaxEnumeratedNodes = 2 * kMaxLeft;

using Row = std::uint16_t;

struct Biadjacency {
  int left = 0, right = 0;
  Row row[kMaxEnumeratedNodes] = {};

  Biadjacency with(Row last) const {
    Biadjacency larger = *this;
    larger.row[larger.right++] = last;
    return larger;
  }

  // The left side comes first.
  void unpack(Graph& graph) const {
    graph.nodes = left + right;
    graph.left = first_nodes(left);
    std::memset(graph.adjacent, 0, kMaxLeft * sizeof(Mask));
    for (int j = 0; j < right; ++j) {
      graph.adjacent[left + j] = row[j];
      for (int u : each(row[j])) graph.adjacent[u] |= bit(left + j);
    }
  }
};

// Graphs that differ in their last row alone.
struct Siblings {
  const Biadjacency& parent;
  std::span<const Row> last_rows;
};

}  // namespace kernel

// Graphs of any size.
#pragma once

#include <span>
#include <utility>
#include <vector>

namespace kernel {

using Edges = std::vector<std::pair<int, int>>;

// A list for each node, all in one block of memory.
class Lists {
 public:
  enum Items { kNeighbours, kEdgeIndices };

  Lists(int nodes, const Edges& edges, Items items = kNeighbours)
      : start_(nodes + 2), items_(2 * edges.size()) {
    for (auto [u, v] : edges) ++start_[u + 2], ++start_[v + 2];
    for (int u = 0; u < nodes; ++u) start_[u + 2] += start_[u + 1];
    for (int e = 0; auto [u, v] : edges) {
      items_[start_[u + 1]++] = items == kNeighbours ? v : e;
      items_[start_[v + 1]++] = items == kNeighbours ? u : e;
      ++e;
    }
  }

  int nodes() const { return int(start_.size()) - 2; }
  int degree(int u) const { return start_[u + 1] - start_[u]; }
  std::span<const int> operator[](int u) const {
    return {items_.data() + start_[u], std::size_t(degree(u))};
  }

 private:
  std::vector<int> start_, items_;
};

}  // namespace kernel

// Automorphisms of a connected graph, by backtracking under the condition that distances are kept.
// It stops at a budget. Any subset of the group is safe to use; a larger one merges more states.
#pragma once

#include <algorithm>

#include "base/lists.hpp"

namespace kernel {

class Automorphisms {
 public:
  Automorphisms(const Lists& adjacent, std::size_t most)
      : adjacent_(adjacent), most_(most), image_(adjacent.nodes()) {
    for (int source = adjacent.nodes() - 1; source >= 0; --source) {
      std::vector<int> distance(adjacent.nodes(), -1);
      distance[source] = 0;
      order_ = {source};
      for (std::size_t next = 0; next < order_.size(); ++next)
        for (int v : adjacent[order_[next]])
          if (distance[v] < 0) distance[order_.emplace_back(v)] = distance[order_[next]] + 1;
      distance_.insert(distance_.begin(), std::move(distance));
    }
    for (int u = 0; u < adjacent.nodes(); ++u) place(0, u);
  }

  std::vector<std::vector<int>> found;

 private:
  void place(std::size_t depth, int target) {
    const int u = order_[depth];
    if (found.size() >= most_ || (budget_ -= int(depth) + 1) < 0) return;
    if (adjacent_[u].size() != adjacent_[target].size()) return;
    for (std::size_t i = depth; i--;)
      if (distance_[u][order_[i]] != distance_[target][image_[order_[i]]]) return;
    image_[u] = target;
    if (depth + 1 == order_.size()) return found.push_back(image_);
    const int next = order_[depth + 1];
    const int parent = *std::find_if(adjacent_[next].begin(), adjacent_[next].end(),
                                     [&](int v) { return distance_[0][v] < distance_[0][next]; });
    for (int candidate : adjacent_[image_[parent]]) place(depth + 1, candidate);
  }

  const Lists& adjacent_;
  const std::size_t most_;
  std::vector<std::vector<int>> distance_;
  std::vector<int> order_, image_;  // breadth first from node 0
  long budget_ = 100'000'000;
};

}  // namespace kernel

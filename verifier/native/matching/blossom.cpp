#include "matching/blossom.hpp"

#include "kernel.hpp"

namespace kernel {

std::pair<std::vector<int>, std::vector<int>> grow_matching(int nodes, const Edges& edges,
                                                            std::vector<int> mate) {
  const Lists adjacent(nodes, edges);
  Blossom blossom(adjacent, std::move(mate));
  return {std::move(blossom.mate), std::move(blossom.barrier)};
}

}  // namespace kernel

#include "worst/worst.hpp"

#include "kernel.hpp"

namespace kernel {

std::pair<Edges, int> worst_run_within(int nodes, const Edges& edges, const Rule& rule,
                                       std::pair<int, int> guarantee, double seconds,
                                       const Poll& poll) {
  WorstRun worst(nodes, edges, rule, {guarantee.first, guarantee.second}, seconds, poll);
  return {std::move(worst.run), worst.lower_bound};
}

}  // namespace kernel

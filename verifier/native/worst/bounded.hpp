// Is there a run of at most so many steps? Branch and bound on one connected core, with degree-1
// reduction, components, lower bounds, and a memo of failures up to symmetry.
#pragma once

#include <memory>
#include <optional>

#include "base/lists.hpp"
#include "base/poll.hpp"
#include "base/rule.hpp"

namespace kernel {

// Every run on these graphs and their subgraphs reaches this share of the optimum.
struct Guarantee {
  long numerator, denominator;

  int steps_for(int optimum) const {
    return int((optimum * numerator + denominator - 1) / denominator);
  }
};

class BoundedSearch {
 public:
  virtual ~BoundedSearch() = default;

  // The steps of such a run that are not forced, or nothing if there is none. `poll` may throw.
  virtual std::optional<Edges> within(int steps, Poll poll) = 0;
};

// With a `reach`, a step is tried only that near to where earlier ones have cut the core. That
// finds the runs that work their way along a chain, but its failures prove nothing.
constexpr int kAnyReach = -1;

constexpr int kMostSearchedNodes = 1024;

std::unique_ptr<BoundedSearch> bounded_search(const Lists& core, const Rule& rule,
                                              Guarantee guarantee, int reach,
                                              std::size_t memo_bytes);

}  // namespace kernel

// Most worst runs are maximum matchings, whose ledger has singletons alone. This settles those for
// a whole batch, and leaves the others to ledger/ledger.hpp.
#pragma once

#include "census/sliced_runs.hpp"

namespace kernel {

class SlicedLedger {
 public:
  explicit SlicedLedger(const SlicedRuns& runs) : runs_(runs), edges_(runs.edges) {
    std::fill_n(matched_, edges_.nodes, Slice{});
    for (int e = 0; e < edges_.count; ++e) {
      in_run_[e] = Slice{};
      for (int step = 0; step + 1 < runs.levels; ++step) in_run_[e] |= runs.picks[step][e];
      for (int u : {edges_.ends[e].u, edges_.ends[e].v}) matched_[u] |= in_run_[e];
    }
  }

  // The graphs in which an alternating path joins two unmatched nodes.
  Slice with_augmenting_path() const {
    Slice seen[kMaxBatchNodes], found{};
    for (int e = 0; e < edges_.count; ++e) {
      seen[edges_.ends[e].u] = ~matched_[edges_.ends[e].u];
      seen[edges_.ends[e].v] = Slice{};
    }
    for (Slice grown = ~Slice{}; any(grown & ~found);) {
      grown = Slice{};
      for (int e = 0; e < edges_.count; ++e) {
        const auto [u, v] = edges_.ends[e];
        found |= (seen[v] |= seen[u] & edges_.in[e]) & ~matched_[v];
      }
      for (int e = 0; e < edges_.count; ++e) {
        const auto [u, v] = edges_.ends[e];
        grown |= seen[v] & in_run_[e] & ~seen[u];
        seen[u] |= seen[v] & in_run_[e];
      }
    }
    return found;
  }

  // The graphs in which a step pays more than 2(D-2) coins. By Definition 1 an unmatched node gets
  // a coin for each of the last two edges that it loses.
  Slice with_overpaying_step(int max_degree) const {
    const int allowed = std::clamp(2 * (max_degree - 2), -1, edges_.nodes);
    Slice lost_one[kMaxBatchNodes] = {}, lost_two[kMaxBatchNodes] = {}, found{};
    for (int step = runs_.levels - 2; step >= 0; --step) {
      Slice picked[kMaxBatchNodes] = {}, loses[kMaxBatchNodes] = {};
      Slice paid[kMaxBatchNodes + 2] = {};  // at least so many coins
      for (int e = 0; e < edges_.count; ++e) {
        for (int u : {edges_.ends[e].u, edges_.ends[e].v}) picked[u] |= runs_.picks[step][e];
        paid[0] |= runs_.picks[step][e];
      }
      for (int e = 0; e < edges_.count; ++e) {
        const auto [u, v] = edges_.ends[e];
        loses[u] |= edges_.in[e] & picked[v];
        loses[v] |= edges_.in[e] & picked[u];
      }
      for (int w = 0; w < edges_.nodes; ++w) {
        const Slice coin = loses[w] & ~matched_[w] & ~lost_two[w];
        lost_two[w] |= lost_one[w] & coin;
        lost_one[w] |= coin;
        for (int coins = allowed + 1; coins > 0; --coins) paid[coins] |= paid[coins - 1] & coin;
      }
      found |= paid[allowed + 1];
    }
    return found;
  }

 private:
  const SlicedRuns& runs_;
  const SlicedEdges& edges_;
  Slice in_run_[kMaxBatchEdges], matched_[kMaxBatchNodes];
};

}  // namespace kernel

// The coin ledger of Besser and Werth, section 2, for a KarpSipser run and a normalised M*.
// checker/ledger.py is the readable version, and the tests hold this one against it.
#pragma once

#include "graph.hpp"

namespace kernel {

class Ledger {
 public:
  // `record(from, to, coins, is_donation)` sees each transfer.
  template <class Record>
  Ledger(const Graph& graph, const Run& run, const Matching& matched, const Matching& optimum,
         int max_degree, Record&& record)
      : graph_(graph), run_(run), matched_(matched), optimum_(optimum), max_degree_(max_degree),
        endpoints_(graph.all() & ~matched.covered) {
    for (int u = 0; u < graph.nodes; ++u) coins_[u] = 0;
    const auto transfer = [&](int from, int to, int coins, bool is_donation) {
      coins_[from] -= coins;
      coins_[to] += coins;
      record(from, to, coins, is_donation);
    };
    common_transfers(transfer);
    for (int start : each(endpoints_ & optimum.covered & graph.left)) {
      const Mask path = paths_[path_count_++] = path_from(start);
      on_paths_ |= path;
      donations(path, transfer);
    }
  }

  // The balance bounds (1) and (2).
  bool holds() const {
    const int per_edge = -2 * (max_degree_ - 2);
    bool holds = true;
    for (auto [u, v] : run_) holds &= (on_paths_ >> u & 1) | (coins_[u] + coins_[v] >= per_edge);
    for (int i = 0; i < path_count_; ++i) {
      int balance = 0;
      for (int u : each(paths_[i])) balance += coins_[u];
      holds &= balance >= (size(paths_[i]) / 2 - 1) * per_edge + 2 * max_degree_;
    }
    return holds;
  }

 private:
  Mask path_from(int u) const {
    for (Mask path = 0;; u = matched_.mate[optimum_.mate[u]]) {
      path |= bit(u) | bit(optimum_.mate[u]);
      if (!matched_.covers(optimum_.mate[u])) return path;
    }
  }

  // Definition 1. An endpoint's degree is at most one once it loses one of its last two edges.
  template <class Transfer>
  void common_transfers(Transfer& transfer) const {
    for (int w : each(endpoints_)) {
      const int partner = optimum_.covers(w) ? optimum_.mate[w] : kUnmatched;
      int last = kUnmatched, before_last = kUnmatched;
      for (auto [u, v] : run_) {
        const Mask lost = graph_.adjacent[w] & (bit(u) | bit(v));
        before_last = lost ? last : before_last;
        last = lost ? lowest(lost) : last;
      }
      for (int u : {before_last, last})
        if (u != kUnmatched && u != partner) transfer(u, w, 1, false);
    }
  }

  Mask degree_one(Mask among, Mask live) const {
    Mask found = 0;
    for (int u : each(among & live)) found |= Mask(size(graph_.adjacent[u] & live) == 1) << u;
    return found;
  }

  // Definition 2, for both nodes of the path's creation step.
  template <class Transfer>
  void donations(Mask path, Transfer& transfer) const {
    Mask after_creation = graph_.all();
    const Step* creation = run_.begin();
    for (;; ++creation) {
      after_creation &= ~(bit(creation->u) | bit(creation->v));
      if (path >> creation->u & 1) break;
    }
    for (int u : {creation->u, creation->v}) {
      const Mask candidates = degree_one(graph_.adjacent[u], after_creation);
      if (!(candidates & endpoints_)) continue;
      Mask live = after_creation;
      for (const Step* step = creation + 1; step != run_.end(); ++step) {
        const Mask ends = bit(step->u) | bit(step->v);
        if (const Mask donor = ends & candidates) {
          if (!(donor & path)) transfer(lowest(donor), u, donated_coins(donor, live), true);
          break;
        }
        live &= ~ends;
      }
    }
  }

  int donated_coins(Mask donor, Mask live) const {
    const Mask side = donor & graph_.left ? graph_.left : ~graph_.left;
    const Mask others = degree_one(side & ~donor, live);
    return max_degree_ - 3 + (size(others) == max_degree_ - 2 && !(others & ~endpoints_));
  }

  const Graph& graph_;
  const Run& run_;
  const Matching &matched_, &optimum_;
  const int max_degree_;
  const Mask endpoints_;
  Mask on_paths_ = 0, paths_[kMaxNodes / 4];
  int path_count_ = 0, coins_[kMaxNodes];
};

}  // namespace kernel

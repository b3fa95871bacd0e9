// A maximum matching of any graph by Edmonds' algorithm, with the Tutte-Berge set that proves it.
#pragma once

#include <numeric>
#include <vector>

#include "base/graph.hpp"
#include "base/lists.hpp"

namespace kernel {

class Blossom {
 public:
  // Grows `start`, which gives each node's mate or kUnmatched.
  Blossom(const Lists& adjacent, std::vector<int> start)
      : mate(std::move(start)),
        adjacent_(adjacent),
        label_(mate.size(), kUnseen),
        parent_(mate.size()),
        base_(mate.size()),
        mark_(mate.size()) {
    std::iota(base_.begin(), base_.end(), 0);
    for (int root = 0; root < int(mate.size()); ++root) {
      if (mate[root] != kUnmatched || label_[root] != kUnseen) continue;
      const bool augmented = grow(root);
      // No later augmenting path meets a tree that failed, so it is never searched again.
      for (int u : tree_) {
        if (!augmented && label_[u] == kOdd) barrier.push_back(u);
        label_[u] = augmented ? kUnseen : kDone;
        base_[u] = u;
      }
    }
  }

  std::vector<int> mate;
  std::vector<int> barrier;  // the Tutte-Berge set

 private:
  enum Label : char { kUnseen, kEven, kOdd, kDone };

  int base(int u) {
    while (base_[u] != u) u = base_[u] = base_[base_[u]];
    return u;
  }

  bool grow(int root) {
    tree_ = queue_ = {root};
    label_[root] = kEven;
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const int u = queue_[next];
      for (int v : adjacent_[u]) {
        if (label_[v] == kEven && base(u) != base(v)) {
          const int top = common_base(base(u), base(v));
          shrink(u, v, top);
          shrink(v, u, top);
        } else if (label_[v] == kUnseen) {
          parent_[v] = u;
          if (mate[v] == kUnmatched) return flip(v), true;
          label_[v] = kOdd;
          label_[mate[v]] = kEven;
          tree_.insert(tree_.end(), {v, mate[v]});
          queue_.push_back(mate[v]);
        }
      }
    }
    return false;
  }

  int common_base(int u, int v) {
    for (++stamp_;; std::swap(u, v)) {
      if (u == kUnmatched) continue;
      if (std::exchange(mark_[u], stamp_) == stamp_) return u;
      u = mate[u] == kUnmatched ? kUnmatched : base(parent_[mate[u]]);
    }
  }

  void shrink(int u, int across, int top) {
    while (base(u) != top) {
      parent_[u] = across;
      across = mate[u];
      if (std::exchange(label_[across], kEven) == kOdd) queue_.push_back(across);
      if (base_[u] == u) base_[u] = top;
      if (base_[across] == across) base_[across] = top;
      u = parent_[across];
    }
  }

  void flip(int v) {
    while (v != kUnmatched) {
      const int u = mate[v] = parent_[v];
      v = std::exchange(mate[u], v);
    }
  }

  const Lists& adjacent_;
  std::vector<Label> label_;
  std::vector<int> parent_, base_, tree_, queue_;
  std::vector<std::uint64_t> mark_;
  std::uint64_t stamp_ = 0;
};

}  // namespace kernel

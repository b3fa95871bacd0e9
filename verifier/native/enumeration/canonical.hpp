// Canonical forms and automorphisms of a bipartite graph whose sides stay in place.
//
// The method is individualisation and refinement (McKay, "Practical graph isomorphism") on the
// left side alone: once that is ordered, the right nodes are just a multiset of rows. Hashes only
// ever split cells and forms are compared exactly, so a collision costs time, never a graph.
#pragma once

#include <algorithm>
#include <array>

#include "base/lanes.hpp"
#include "enumeration/biadjacency.hpp"

namespace kernel {

inline Lanes scramble(Lanes x) {
  x = (x + 0x3b1d) * 0x9e37;
  return (x ^ (x >> 7)) * 0x85eb;
}

// Here a lane is a node, so that refinement is a few vector operations a node, without branches.

// For the 16 right nodes from `first`, the sum of their neighbours' weights.
inline Lanes sum_over_left(const Biadjacency& graph, int first, Lanes weight) {
  const Lanes rows = load(graph.row + first);
  Lanes sum{}, only = all_lanes(1);
  for (int u = 0; u < graph.left; ++u, only += only) sum += has_all(rows, only) & weight[u];
  return sum;
}

constexpr int kNoMark = -1;

// For each left node, a hash of the weights two edges away.
inline Lanes there_and_back(const Biadjacency& graph, Lanes weight, int marked_row = kNoMark) {
  Lanes sum{};
  for (int first = 0; first < graph.right; first += kLanes) {
    const Lanes mark = spread(Row(bit(marked_row + 1) >> (first + 1))) & 0x51a7;
    const Lanes colour = scramble(sum_over_left(graph, first, weight) + mark);
    for (int j = 0; j < std::min(kLanes, graph.right - first); ++j)
      sum += spread(graph.row[first + j]) & colour[j];
  }
  return sum;
}

// For each left node, the left nodes that the row treats as it treats that node.
inline Lanes alike_in(Row row) { return ~(spread(row) ^ row); }

// For each left node, the earlier ones with the same neighbours.
inline Lanes earlier_twins(const Biadjacency& graph) {
  Lanes same = kOwnBit - 1;
  for (int j = 0; j < graph.right; ++j) same &= alike_in(graph.row[j]);
  return same;
}

using Permutation = std::array<std::uint8_t, kMaxLeft>;

inline Row image(const Permutation& permutation, Row nodes) {
  unsigned moved = 0;
  for (int u : each(nodes)) moved |= 1u << permutation[u];
  return Row(moved);
}

// Twins are told apart by their order from the start. So the automorphisms found are those that
// keep this order, and with the swaps of twins they generate the whole group.
class Labelling {
 public:
  using Form = std::array<Row, kMaxEnumeratedNodes + 1>;

  explicit Labelling(const Biadjacency& graph)
      : graph_(graph), start_(split(Lanes{}, sizes(earlier_twins(graph)) << 4)) {}

  // Equal for two graphs exactly if an isomorphism maps one marked row to the other.
  Form form(int marked_row = kNoMark) {
    explore(marked_row, true);
    return best_;
  }

  void find_automorphisms() { explore(kNoMark, false); }

  // Each generator joins two orbits of a stabiliser, which bounds their number.
  int generators = 0;
  Permutation generator[kMaxLeft];

 private:
  void explore(int marked_row, bool wants_form) {
    marked_ = marked_row;
    wants_form_ = wants_form;
    generators = 0;
    has_leaf_ = false;
    search(start_, true);
  }

  // An ordered partition is held as each node's count of nodes in earlier cells.
  Lanes split(Lanes place, Lanes hash) const {
    const Lanes key = place << 12 | hash >> 4;
    Lanes finer{};
    for (int u = 0; u < graph_.left; ++u) finer -= above(key, all_lanes(key[u]));
    return finer;
  }

  Mask cell_starts(Lanes place) const {
    Mask starts = 0;
    for (int u = 0; u < graph_.left; ++u) starts |= bit(place[u]);
    return starts;
  }

  Mask refine(Lanes& place) const {
    for (Mask before = 0;;) {
      const Lanes hash = scramble(there_and_back(graph_, scramble(place), marked_));
      place = split(place, hash + there_and_back(graph_, hash));
      const Mask starts = cell_starts(place);
      if (starts == before || starts == first_nodes(graph_.left)) return starts;
      before = starts;
    }
  }

  // True if the subtree turned out to be an image of the first one, so that it can be left.
  bool search(Lanes place, bool on_first_path) {
    const Mask inside_cells = first_nodes(graph_.left) & ~refine(place);
    if (!inside_cells) return on_first_path && !wants_form_ && !has_split_ ? false : leaf(place);
    has_split_ = true;
    const std::uint16_t cell = std::uint16_t(lowest(inside_cells) - 1);
    Mask tried = 0;
    for (int u = 0; u < graph_.left; ++u) {
      if (place[u] != cell || (on_first_path && tried && (orbit_[u] & tried))) continue;
      const Lanes child = place - (equal(place, all_lanes(cell)) & ~spread(Row(bit(u))));
      if (search(child, on_first_path && !tried) && !on_first_path) return true;
      tried |= bit(u);
    }
    return false;
  }

  // The rows in order, with the left nodes at their places. A repeated row is written once and
  // leaves zeros after it, which still fixes the multiset.
  Form form_at(Lanes place) const {
    Row weight[kLanes] = {}, rows[kMaxEnumeratedNodes], position[kMaxEnumeratedNodes];
    for (int u = 0; u < graph_.left; ++u) weight[u] = Row(bit(place[u]));
    for (int first = 0; first < graph_.right; first += kLanes)
      store(sum_over_left(graph_, first, load(weight)), rows + first);
    for (int first = 0; first < graph_.right; first += kLanes) {
      Lanes smaller{};
      for (int j = 0; j < graph_.right; ++j)
        smaller -= above(load(rows + first), all_lanes(rows[j]));
      store(smaller, position + first);
    }
    Form form{};
    for (int j = 0; j < graph_.right; ++j) form[position[j] + 1] = rows[j];
    if (marked_ != kNoMark) form[0] = rows[marked_];
    return form;
  }

  bool leaf(Lanes place) {
    const Form form = form_at(place);
    if (!has_leaf_) {
      has_leaf_ = true;
      first_ = best_ = form;
      for (int u = 0; u < graph_.left; ++u) {
        first_node_at_[place[u]] = std::uint8_t(u);
        orbit_[u] = bit(u);
      }
      return false;
    }
    if (form != first_) {
      best_ = std::max(best_, form);
      return false;
    }
    Permutation& found = generator[generators++];
    for (int u = 0; u < graph_.left; ++u) {
      found[u] = first_node_at_[place[u]];
      const Mask joined = orbit_[u] | orbit_[found[u]];
      if (joined != orbit_[u])
        for (int v : each(joined)) orbit_[v] = joined;
    }
    return true;
  }

  const Biadjacency& graph_;
  const Lanes start_;
  int marked_;
  bool wants_form_, has_leaf_, has_split_ = false;
  Form first_{}, best_{};
  Permutation first_node_at_;
  Mask orbit_[kMaxLeft];
};

}  // namespace kernel

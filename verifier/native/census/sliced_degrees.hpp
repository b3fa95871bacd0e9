// The degrees of the nodes in all graphs of a batch, whichever nodes are matched.
#pragma once

#include <vector>

#include "census/batch.hpp"

namespace kernel {

// A node has an entry for each set of the neighbours that it has in any of the graphs. Slice d of
// the entry has the graphs in which d of these are its neighbours.
class SlicedDegrees {
 public:
  // Degrees up to `top`. `extend(entry)` fills `spare` more slices of a right node's entry.
  template <class Extend>
  void count(const SlicedEdges& edges, int top, int spare, Extend&& extend) {
    for (int u = 0; u < edges.nodes; ++u) tables_[u].near = 0;
    for (int e = 0; e < edges.count; ++e) {
      const int u = edges.ends[e].u, v = edges.ends[e].v, j = v - edges.left;
      tables_[u].near |= bit(j);
      tables_[v].near |= bit(u);
    }
    const auto width = [&](int u) { return top + 1 + (u < edges.left ? 0 : spare); };
    std::size_t slices = 0, sets = 0;
    for (int u = 0; u < edges.nodes; ++u) {
      slices += bit(size(tables_[u].near)) * width(u);
      sets += tables_[u].near + 1;
    }
    if (slices_.size() < slices) slices_.resize(slices);
    if (entries_.size() < sets) entries_.resize(sets);
    Slice* entry = slices_.data();
    const Slice** entries = entries_.data();
    for (int u = 0; u < edges.nodes; entries += tables_[u++].near + 1) {
      const Mask near = tables_[u].near;
      tables_[u].entries = entries;
      for (int d = 0; d <= top; ++d) entry[d] = d ? Slice{} : ~Slice{};
      for (Mask set = 0;;) {
        if (u >= edges.left) extend(entry);
        entries[set] = entry;
        entry += width(u);
        if (!(set = (set - near) & near)) break;
        const Slice *without = entries[set & (set - 1)], edge = edges.joined[u][lowest(set)];
        entry[0] = without[0] & ~edge;
        for (int d = 1; d <= top; ++d) entry[d] = (without[d] & ~edge) | (without[d - 1] & edge);
      }
    }
  }

  // `across` has the unmatched nodes of the other side, numbered from 0.
  const Slice* of(int u, Mask across) const { return tables_[u].entries[across & tables_[u].near]; }

 private:
  struct Table {
    Mask near;
    const Slice** entries;
  };

  Table tables_[kMaxBatchNodes];
  std::vector<Slice> slices_;
  std::vector<const Slice*> entries_;
};

}  // namespace kernel

// Once a side has three unmatched nodes, a rule that takes degree-1 nodes first ends with a maximum
// matching of what is left. So of the states on that level, a graph needs only one for each size
// of that matching.
#pragma once

#include "census/batch.hpp"

namespace kernel {

class SlicedEndings {
 public:
  static constexpr int kSide = 3;

  explicit SlicedEndings(const SlicedEdges& edges) : edges_(edges) {}

  // Those of the graphs for which no earlier state has had the same size.
  Slice keep_new(Mask unmatched, Slice graphs) {
    const Mask left = unmatched & (bit(edges_.left) - 1), right = unmatched >> edges_.left;
    const bool is_left = size(left) == kSide;
    const Slice* joined[kSide];
    for (int i = 0; int u : each(is_left ? left : unmatched ^ left)) joined[i++] = edges_.joined[u];
    Counter a, b, c, ab, ac, bc, abc;  // the neighbours of each set of the three
    for (int v : each(is_left ? right : left)) {
      const Slice x = joined[0][v], y = joined[1][v], z = joined[2][v];
      a.add(x), b.add(y), c.add(z), ab.add(x | y), ac.add(x | z), bc.add(y | z), abc.add(x | y | z);
    }
    // Hall's theorem, with its deficiency.
    const Slice two = ab.one & ac.one & bc.one & abc.two;
    const Slice three = a.one & b.one & c.one & ab.two & ac.two & bc.two & abc.three;
    return first_time(0, graphs & ~abc.one) | first_time(1, graphs & abc.one & ~two) |
           first_time(2, graphs & two & ~three) | first_time(3, graphs & three);
  }

 private:
  struct Counter {
    Slice one{}, two{}, three{};  // at least so many

    void add(Slice graphs) {
      three |= two & graphs;
      two |= one & graphs;
      one |= graphs;
    }
  };

  Slice first_time(int size, Slice graphs) {
    return graphs & ~std::exchange(seen_[size], seen_[size] | graphs);
  }

  const SlicedEdges& edges_;
  Slice seen_[kSide + 1] = {};
};

}  // namespace kernel

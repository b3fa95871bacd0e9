// Sets of up to 64 * Words nodes.
#pragma once

#include "base/graph.hpp"

namespace kernel {

template <int Words>
struct NodeSet {
  Mask words[Words] = {};

  bool has(int u) const { return words[word(u)] >> u % 64 & 1; }
  void add(int u) { words[word(u)] |= bit(u % 64); }
  void remove(int u) { words[word(u)] &= ~bit(u % 64); }

  explicit operator bool() const {
    Mask any = 0;
    for (Mask w : words) any |= w;
    return any;
  }

  int count() const {
    int total = 0;
    for (Mask w : words) total += size(w);
    return total;
  }

  int first() const {
    int i = 0;
    while (i + 1 < Words && !words[i]) ++i;
    return 64 * i + lowest(words[i]);
  }

  template <class Visit>
  void each(Visit&& visit) const {
    for (int i = 0; i < Words; ++i)
      for (int u : kernel::each(words[i])) visit(64 * i + u);
  }

  friend NodeSet operator&(NodeSet a, const NodeSet& b) {
    for (int i = 0; i < Words; ++i) a.words[i] &= b.words[i];
    return a;
  }

  friend NodeSet operator|(NodeSet a, const NodeSet& b) {
    for (int i = 0; i < Words; ++i) a.words[i] |= b.words[i];
    return a;
  }

  friend NodeSet operator-(NodeSet a, const NodeSet& b) {
    for (int i = 0; i < Words; ++i) a.words[i] &= ~b.words[i];
    return a;
  }

  friend bool operator==(const NodeSet& a, const NodeSet& b) { return !(a - b) && !(b - a); }

  friend bool operator<(const NodeSet& a, const NodeSet& b) {
    int i = 0;
    while (i + 1 < Words && a.words[i] == b.words[i]) ++i;
    return a.words[i] < b.words[i];
  }

  friend Mask scatter(const NodeSet& set) {
    Mask hash = 0;
    for (Mask w : set.words) hash = (std::rotl(hash, 29) ^ w) * 0x9e3779b97f4a7c15;
    return hash;
  }

 private:
  static constexpr int word(int u) { return Words == 1 ? 0 : u / 64; }
};

}  // namespace kernel

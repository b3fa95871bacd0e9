// Graphs of at most 64 nodes, with node sets as machine words.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

namespace kernel {

using Mask = std::uint64_t;
constexpr int kMaxNodes = 64;
constexpr int kUnmatched = -1;

constexpr Mask bit(int node) { return Mask{1} << node; }
constexpr Mask first_nodes(int count) { return count == 64 ? ~Mask{0} : bit(count) - 1; }
constexpr int size(Mask nodes) { return std::popcount(nodes); }
constexpr int lowest(Mask nodes) { return std::countr_zero(nodes); }
constexpr bool at_most_one(Mask nodes) { return (nodes & (nodes - 1)) == 0; }

// `for (int node : each(nodes))` visits a set in increasing order.
struct each {
  Mask rest;
  explicit each(Mask nodes) : rest(nodes) {}
  each begin() const { return *this; }
  each end() const { return each(0); }
  int operator*() const { return lowest(rest); }
  void operator++() { rest &= rest - 1; }
  bool operator!=(const each& other) const { return rest != other.rest; }
};

struct Graph {
  int nodes = 0;
  bool bipartite = true;
  Mask left = 0;  // one side, if bipartite
  Mask adjacent[kMaxNodes];

  Mask all() const { return first_nodes(nodes); }

  void clear(int count) {
    nodes = count;
    for (int u = 0; u < count; ++u) adjacent[u] = 0;
  }

  // A copy that skips the unused rows.
  void assign(const Graph& other) {
    nodes = other.nodes;
    bipartite = other.bipartite;
    left = other.left;
    std::memcpy(adjacent, other.adjacent, nodes * sizeof(Mask));
  }

  void add_edge(int u, int v) {
    adjacent[u] |= bit(v);
    adjacent[v] |= bit(u);
  }

  int edges() const {
    int ends = 0;
    for (int u = 0; u < nodes; ++u) ends += size(adjacent[u]);
    return ends / 2;
  }

  int max_degree() const {
    int most = 0;
    for (int u = 0; u < nodes; ++u)
      if (size(adjacent[u]) > most) most = size(adjacent[u]);
    return most;
  }

  Mask neighbours(Mask of) const {
    Mask found = 0;
    for (int u : each(of)) found |= adjacent[u];
    return found;
  }

  Mask component(int start, Mask live) const {
    Mask seen = bit(start);
    for (Mask layer = seen; layer; seen |= layer) layer = neighbours(layer) & live & ~seen;
    return seen;
  }

  void find_sides() {
    left = 0;
    bipartite = true;
    for (Mask unseen = all(); unseen;) {
      bool is_left = true;
      for (Mask layer = bit(lowest(unseen)); layer; is_left = !is_left) {
        if (is_left) left |= layer;
        unseen &= ~layer;
        const Mask next = neighbours(layer);
        if (next & layer) bipartite = false;
        layer = next & unseen;
      }
    }
  }
};

struct Step {
  std::int8_t u, v;

  Mask ends() const { return bit(u) | bit(v); }
};

struct Run {
  int length = 0;
  Step steps[kMaxNodes / 2];

  void push(int u, int v) { steps[length++] = {std::int8_t(u), std::int8_t(v)}; }
  const Step* begin() const { return steps; }
  const Step* end() const { return steps + length; }
};

struct Matching {
  int edges = 0;
  Mask covered = 0;
  std::int8_t mate[kMaxNodes];  // meaningful on covered nodes only

  Matching() = default;
  explicit Matching(const Run& run) : edges(run.length) {
    for (auto [u, v] : run) pair(u, v);
  }

  void pair(int u, int v) {
    mate[u] = std::int8_t(v);
    mate[v] = std::int8_t(u);
    covered |= bit(u) | bit(v);
  }

  bool covers(int u) const { return covered >> u & 1; }
};

struct Record {
  Graph graph;
  Run run;
  Matching optimum;
};

}  // namespace kernel

// The shortest run of a rule on a small graph, by memoised search over node sets.
//
// No guarantee is used for pruning, so a census is a fair test of one. docs/search.md argues the
// three shortcuts: degree-1 steps, components, and cores with a side of at most three nodes.
#pragma once

#include <functional>

#include "memo.hpp"
#include "rule.hpp"

namespace kernel {

class WorstRun {
 public:
  WorstRun(const Rule& rule, std::function<void()> poll) : rule_(rule), poll_(std::move(poll)) {}

  Run find(const Graph& graph) {
    graph_ = &graph;
    memo_.clear();
    Run run;
    Mask live = graph.all();
    for (Mask touched = live;;) {
      take_forced_steps(live, touched, run);
      if (!live) return run;
      const auto [u, v] = worst_step(live);
      run.push(u, v);
      live &= ~(bit(u) | bit(v));
      touched = graph.adjacent[u] | graph.adjacent[v];
    }
  }

 private:
  static constexpr int kSplitFrom = 16;  // below it, looking for components costs more than it saves

  // Drops isolated nodes and, if the rule takes them first, matches degree-1 nodes, in an order
  // that the rule allows. Only `touched` nodes can have degree below 2.
  void take_forced_steps(Mask& live, Mask touched, Run& run) const {
    if (!rule_.degree_one_first || rule_.any_leaf_order) {
      reduce(live, touched, [&](int u, int v) { run.push(u, v); });
      return;
    }
    for (bool found = true; found;) {
      found = false;
      each_legal_edge(*graph_, rule_, live, [&](int u, int v) {
        found = at_most_one(graph_->adjacent[u] & live) || at_most_one(graph_->adjacent[v] & live);
        if (found) {
          run.push(u, v);
          live &= ~(bit(u) | bit(v));
        }
        return true;
      });
    }
    live &= graph_->neighbours(live);
  }

  template <class Record>
  void reduce(Mask& live, Mask touched, Record&& record) const {
    const Mask* adjacent = graph_->adjacent;
    while ((touched &= live)) {
      const int u = lowest(touched);
      touched &= touched - 1;
      const Mask near = adjacent[u] & live;
      if (!near) {
        live &= ~bit(u);
      } else if (at_most_one(near) && rule_.degree_one_first) {
        record(u, lowest(near));
        live &= ~(bit(u) | near);
        touched |= adjacent[lowest(near)];
      }
    }
  }

  // The length of every run on `core`, if it is too narrow for a bad step, or else kUnknown.
  int narrow_length(Mask core) const {
    if (!rule_.degree_one_first || !graph_->bipartite) return Memo::kUnknown;
    const int side = std::min(size(core & graph_->left), size(core & ~graph_->left));
    return side <= 3 ? side : Memo::kUnknown;
  }

  Step worst_step(Mask core) {
    Step worst{};
    int shortest = INT_MAX;
    const bool narrow = narrow_length(core) != Memo::kUnknown;
    each_step(core, [&](int u, int v) {
      const int length = narrow ? 0 : length_after(core, u, v);
      if (length < shortest) worst = {std::int8_t(u), std::int8_t(v)};
      shortest = std::min(shortest, length);
      return narrow;
    });
    return worst;
  }

  template <class Visit>
  void each_step(Mask core, Visit&& visit) const {
    if (!rule_.free_in_core) return each_legal_edge(*graph_, rule_, core, visit);
    for (int u : each(core))
      for (int v : each(graph_->adjacent[u] & core & ~first_nodes(u)))
        if (visit(u, v)) return;
  }

  int length_after(Mask live, int u, int v) {
    int steps = 1;
    live &= ~(bit(u) | bit(v));
    reduce(live, graph_->adjacent[u] | graph_->adjacent[v], [&](int, int) { ++steps; });
    return steps + shortest_length(live);
  }

  int shortest_length(Mask core) {
    if (!core) return 0;
    if (const int known = narrow_length(core); known != Memo::kUnknown) return known;
    if (const int known = memo_.find(core); known != Memo::kUnknown) return known;
    if (++states_ % 4096 == 0) poll_();
    int shortest = INT_MAX;
    const Mask part = size(core) >= kSplitFrom ? graph_->component(lowest(core), core) : core;
    if (part != core) {
      shortest = shortest_length(part) + shortest_length(core & ~part);
    } else {
      each_step(core, [&](int u, int v) {
        shortest = std::min(shortest, length_after(core, u, v));
        return false;
      });
    }
    memo_.store(core, shortest);
    return shortest;
  }

  const Rule& rule_;
  const std::function<void()> poll_;
  const Graph* graph_ = nullptr;
  Memo memo_;
  unsigned states_ = 0;
};

}  // namespace kernel

// A worst run on each graph of a batch.
//
// A state is a set of unmatched nodes. For each state, level by level, a slice tells in which
// graphs a run reaches it. A graph's worst run ends at the first state that it reaches with no edge
// left, and is traced back from there. No bound prunes the search.
//
// The loops keep or drop an item by arithmetic, since no processor could predict such a branch.
#pragma once

#include "census/sliced_endings.hpp"
#include "census/sliced_steps.hpp"

namespace kernel {

constexpr int kMaxBatchSteps = kMaxBatchNodes / 2;

class SlicedRuns {
 public:
  explicit SlicedRuns(const Rule& rule) : rule_(rule), steps_(rule) {}

  void find(const Batch& batch) {
    batch.slice(edges);
    steps_.start(edges);
    for (Mask set = place_.size(); set < bit(std::max(batch.left, batch.right)); ++set)
      place_.push_back(sets_of_size_[size(set)]++);
    Slice unfinished = graphs_[0] = batch.all();
    states_[0] = {0, std::uint32_t(first_nodes(edges.nodes))};
    move_count_ = 0;
    state_count_ = end_of_level_ = 1;
    for (levels = 0; any(unfinished); ++levels) {
      first_move_[levels] = move_count_;
      const int smaller_side = std::min(batch.left, batch.right) - levels;
      if (rule_.degree_one_first && smaller_side == SlicedEndings::kSide) drop_equal_endings();
      unfinished &= ~(ended[levels] = advance(unfinished));
    }
    first_move_[levels] = move_count_;
    trace_back();
  }

  SlicedEdges edges;
  int levels;                                       // the runs have fewer steps than this
  Slice ended[kMaxBatchSteps + 1];                  // the graphs whose run has so many steps
  Slice picks[kMaxBatchSteps + 1][kMaxBatchEdges];  // those whose run picks that edge in that step

 private:
  static constexpr int kMostTried = 128;  // steps before they are followed

  struct State {
    std::uint32_t index, unmatched;
  };

  struct Move {
    Slice graphs;
    State state;  // which it leaves
    std::uint32_t edge, to;
  };

  static int choose(int from, int count) {
    int ways = 1;
    for (int i = 0; i < count; ++i) ways = ways * (from - i) / (i + 1);
    return ways;
  }

  void drop_equal_endings() {
    SlicedEndings endings(edges);
    State* kept = states_.data();
    for (const State state : std::span(states_.data(), state_count_)) {
      Slice& graphs = graphs_[state.index];
      graphs = endings.keep_new(state.unmatched, graphs);
      *kept = state;
      kept += any(graphs);
    }
    state_count_ = int(kept - states_.data());
  }

  // To the next level. Returns the graphs whose run ends on this one.
  Slice advance(Slice unfinished) {
    const int width = choose(edges.nodes - edges.left, levels + 1);
    const int sets = width * choose(edges.left, levels + 1);
    const int first_index = std::exchange(end_of_level_, end_of_level_ + sets);
    if (int(graphs_.size()) < end_of_level_) graphs_.resize(end_of_level_);
    std::swap(states_, before_);
    if (int(states_.size()) <= sets) states_.resize(sets + 1);
    const State *state = before_.data(), *const end = state + std::exchange(state_count_, 0);
    Slice open = unfinished;
    while (state != end) {
      int count = 0;
      const auto add = [&](int e, Slice step) {
        tried_[count].state = *state;
        tried_[count].edge = e;
        tried_[count].graphs = step;
        count += any(step);
      };
      for (; state != end && count < kMostTried; ++state) {
        Slice& graphs = graphs_[state->index];
        open ^= graphs = steps_.find(state->unmatched, graphs & open, add);
      }
      follow(count, first_index, width);
    }
    return unfinished ^ open;
  }

  // Lists the states that the tried steps reach, and keeps the moves that first bring a graph
  // there.
  void follow(int count, int first_index, int width) {
    if (int(moves_.size()) <= move_count_ + count) moves_.resize(move_count_ + count + 1);
    State* next = &states_[state_count_];
    Move* kept = &moves_[move_count_];
    Slice* const graphs = graphs_.data();
    const std::uint16_t* const place = place_.data();
    const int left = edges.left;
    for (const Move& move : std::span(tried_, count)) {
      const std::uint32_t rest = move.state.unmatched ^ edges.both_ends[move.edge];
      const std::uint32_t to =
          first_index + place[rest & (bit(left) - 1)] * width + place[rest >> left];
      const Slice known = graphs[to];
      graphs[to] = known | move.graphs;
      *next = {to, rest};
      *kept = {move.graphs, move.state, move.edge, to};
      next += !any(known);
      kept += any(move.graphs & ~known);
    }
    state_count_ = int(next - states_.data());
    move_count_ = int(kept - moves_.data());
  }

  // Leaves `graphs_` empty but for the first state.
  void trace_back() {
    Slice* const graphs = graphs_.data();
    for (int m = first_move_[levels - 1]; m < move_count_; ++m) graphs[moves_[m].to] = Slice{};
    for (int level = levels - 2; level >= 0; --level) {
      Slice* const picked = picks[level];
      for (int e = 0; e < edges.count; ++e) picked[e] = Slice{};
      const int first = first_move_[level];
      for (const Move& move : std::span(&moves_[first], first_move_[level + 1] - first)) {
        const Slice taken = graphs[move.to] & move.graphs;
        graphs[move.to] ^= taken;
        graphs[move.state.index] |= taken;
        picked[move.edge] |= taken;
      }
    }
  }

  const Rule& rule_;
  SlicedSteps steps_;
  // By a state's index, the graphs that reach it. Once its moves are listed, those whose worst
  // run does.
  std::vector<Slice> graphs_ = std::vector<Slice>(1);
  std::vector<State> states_ = std::vector<State>(1),
                     before_ = states_;  // of this level and the last
  std::vector<Move> moves_;              // of all levels
  Move tried_[kMostTried + 2 * kMaxBatchEdges];
  int state_count_, end_of_level_, move_count_, first_move_[kMaxBatchSteps + 2];
  std::vector<std::uint16_t> place_;  // of a set of one side, among those of its size
  std::uint16_t sets_of_size_[kMaxBatchSide + 1] = {};
};

}  // namespace kernel

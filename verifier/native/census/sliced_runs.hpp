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
    int state_count = 1, next_level = 1;
    for (levels = 0; any(unfinished); ++levels) {
      first_move_[levels] = move_count_;
      if (rule_.degree_one_first &&
          std::min(batch.left, batch.right) - levels == SlicedEndings::kSide)
        state_count = drop_equal_endings(state_count);
      unfinished &= ~(ended[levels] = list_moves(state_count, unfinished));
      state_count = follow_moves(next_level);
    }
    first_move_[levels] = move_count_;
    trace_back();
  }

  SlicedEdges edges;
  int levels;                                       // the runs have fewer steps than this
  Slice ended[kMaxBatchSteps + 1];                  // the graphs whose run has so many steps
  Slice picks[kMaxBatchSteps + 1][kMaxBatchEdges];  // those whose run picks that edge in that step

 private:
  struct State {
    std::uint32_t index, unmatched;
  };

  struct Move {
    State state;  // which it leaves
    std::uint32_t edge, to;
  };

  static int choose(int from, int count) {
    int ways = 1;
    for (int i = 0; i < count; ++i) ways = ways * (from - i) / (i + 1);
    return ways;
  }

  int drop_equal_endings(int state_count) {
    SlicedEndings endings(edges);
    State* kept = states_.data();
    for (const State state : std::span(states_.data(), state_count)) {
      Slice& graphs = graphs_[state.index];
      graphs = endings.keep_new(state.unmatched, graphs);
      *kept = state;
      kept += any(graphs);
    }
    return int(kept - states_.data());
  }

  // Returns the graphs whose run ends on this level.
  Slice list_moves(int state_count, Slice unfinished) {
    Slice open = unfinished;
    std::size_t next = move_count_;
    for (const State state : std::span(states_.data(), state_count)) {
      if (moves_.size() < next + 2 * kMaxBatchEdges) {
        moves_.resize(2 * (next + kMaxBatchEdges));
        move_graphs_.resize(moves_.size());
      }
      const auto add = [&, moves = moves_.data(), graphs = move_graphs_.data()](int e, Slice step) {
        moves[next].state = state;
        moves[next].edge = e;
        graphs[next] = step;
        next += any(step);
      };
      open ^= graphs_[state.index] = steps_.find(state.unmatched, graphs_[state.index] & open, add);
    }
    move_count_ = int(next);
    return unfinished ^ open;
  }

  // Lists the states of the next level, whose indices begin at `start`, and moves that on.
  int follow_moves(int& start) {
    const int first = first_move_[levels], end = move_count_, left = edges.left;
    const int width = choose(edges.nodes - left, levels + 1);
    const int offset = std::exchange(start, start + width * choose(left, levels + 1));
    if (int(graphs_.size()) < start) graphs_.resize(start);
    if (int(states_.size()) <= end - first) states_.resize(end - first + 1);
    State* next = states_.data();
    Slice* const graphs = graphs_.data();
    const std::uint16_t* const place = place_.data();
    const Slice* step = &move_graphs_[first];
    for (Move& move : std::span(&moves_[first], end - first)) {
      const std::uint32_t rest = move.state.unmatched ^ edges.both_ends[move.edge];
      const std::uint32_t to = offset + place[rest & (bit(left) - 1)] * width + place[rest >> left];
      *next = {move.to = to, rest};
      next += !any(graphs[to]);
      graphs[to] |= *step++;
    }
    return int(next - states_.data());
  }

  // Leaves `graphs_` empty but for the first state.
  void trace_back() {
    Slice* const graphs = graphs_.data();
    for (int m = first_move_[levels - 1]; m < move_count_; ++m) graphs[moves_[m].to] = Slice{};
    for (int level = levels - 2; level >= 0; --level) {
      Slice* const picked = picks[level];
      for (int e = 0; e < edges.count; ++e) picked[e] = Slice{};
      const int first = first_move_[level];
      const Slice* step = &move_graphs_[first];
      for (const Move move : std::span(&moves_[first], first_move_[level + 1] - first)) {
        const Slice taken = graphs[move.to] & *step++;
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
  std::vector<State> states_ = std::vector<State>(1);  // of the current level
  std::vector<Move> moves_;                            // of all levels
  std::vector<Slice> move_graphs_;
  int move_count_, first_move_[kMaxBatchSteps + 2];
  std::vector<std::uint16_t> place_;  // of a set of one side, among those of its size
  std::uint16_t sets_of_size_[kMaxBatchSide + 1] = {};
};

}  // namespace kernel

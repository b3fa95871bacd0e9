// Every KarpSipser run and every normalised M* of a graph, against the statements of section 2.
// engines/audit/lemmas.py is the readable version, and the tests hold this one against it.
#pragma once

#include <array>

#include "base/poll.hpp"
#include "ledger/ledger.hpp"
#include "matching/optimum.hpp"

namespace kernel {

class Audit {
 public:
  // In the order of FINDINGS in engines/audit/lemmas.py: the cases, and then the failures.
  enum Finding {
    kProposition1,
    kOneCredit,
    kTwoCredits,
    kEndStepKeeps,
    kEndStepGivesFewer,
    kEndStepGivesMore,
    kLemma1Same,
    kLemma1Apart,
    kDonorInside,
    kDonorLastTwoCredits,
    kDonorLastOneCredit,
    kDonorOutside,
    kSameFewer,
    kSameMore,
    kNoDonation,
    kOneDonationFewer,
    kOneDonationMore,
    kTwoDonations,
    kNeitherSideSame,
    kOneSideSame,
    kBothSidesSame,
    kBoundsFail,
    kProposition1Fails,
    kProposition2Fails,
    kProposition3Fails,
    kLemma1Fails,
    kLemma2Fails,
    kLemma3Fails,
    kPathNodeOverpays,
    kSetsOverlap,
    kFindings
  };

  Audit(TransferRules rules, Poll poll) : rules_(rules), poll_(std::move(poll)) {}

  void add(const Graph& graph) {
    now_.graph.assign(graph);
    optimum_size_ = maximum_matching(graph, Matching()).edges;
    each_run(graph.all());
  }

  std::uint64_t ledgers = 0;
  std::array<std::pair<std::uint64_t, Record>, kFindings> findings{};  // with the first example

 private:
  void each_run(Mask live) {
    const Graph& graph = now_.graph;
    Mask leaves = 0, busy = 0;
    for (int u : each(live)) {
      busy |= graph.adjacent[u] & live;
      leaves |= Mask(size(graph.adjacent[u] & live) == 1) << u;
    }
    leaves_[now_.run.length] = leaves;
    if (!busy) {
      poll_();
      now_.optimum = matched_ = Matching(now_.run);
      return each_optimum(graph.left & ~matched_.covered, graph.all());
    }
    for (int u : each(busy & graph.left))
      for (int v : each(graph.adjacent[u] & (leaves && !(leaves >> u & 1) ? leaves : live))) {
        now_.run.push(u, v);
        each_run(live & ~(bit(u) | bit(v)));
        --now_.run.length;
      }
  }

  // A normalised M* is M with enough disjoint augmenting paths, taken in order of their left ends.
  void each_optimum(Mask starts, Mask unused) {
    if (now_.optimum.edges == optimum_size_) return check();
    for (int start : each(starts)) each_path(start, starts & ~first_nodes(start + 1), unused);
  }

  void each_path(int u, Mask starts, Mask unused) {
    const Matching before = now_.optimum;
    for (int v : each(now_.graph.adjacent[u] & unused)) {
      now_.optimum.pair(u, v);
      if (matched_.covers(v)) {
        each_path(matched_.mate[v], starts, unused & ~bit(v));
      } else {
        ++now_.optimum.edges;
        each_optimum(starts, unused & ~bit(v));
      }
      now_.optimum = before;
    }
  }

  void note(Finding finding) {
    if (!findings[finding].first++) findings[finding].second = now_;
  }

  void require(bool holds, Finding failure) {
    if (!holds) note(failure);
  }

  void check() {
    ++ledgers;
    const int most = rules_.max_degree - 2;
    Mask donors = 0;
    int paid[kMaxNodes];
    std::fill_n(paid, now_.graph.nodes, 0);
    const Ledger ledger(now_.graph, now_.run, matched_, now_.optimum, rules_,
                        [&](int from, int, int coins, bool is_donation) {
                          paid[from] += coins;
                          donors |= Mask(is_donation) << from;
                        });
    require(ledger.holds(), kBoundsFail);
    if (rules_.donations != TransferRules::kPaper || rules_.threshold != 1) return;
    proposition_1(ledger.endpoints);
    for (int u : each(ledger.on_paths)) require(paid[u] <= most, kPathNodeOverpays);
    for (Step step : now_.run) {
      if (step.ends() & ledger.on_paths) continue;
      const Mask giving = step.ends() & donors;
      note(!giving                        ? kNoDonation
           : size(giving) == 2            ? kTwoDonations
           : paid[lowest(giving)] == most ? kOneDonationMore
                                          : kOneDonationFewer);
      require(paid[step.u] + paid[step.v] <= 2 * most, kLemma3Fails);
    }
    const auto sides = ledger.sides();
    for (std::size_t i = 0; i < sides.size(); i += 2) {
      const PathSide &a = sides[i], &b = sides[i + 1];
      note(Finding(kNeitherSideSame + (a.u == a.x) + (b.u == b.x)));
      require(!(increase_set(a) & increase_set(b)), kSetsOverlap);
    }
    for (const PathSide& side : sides) check_side(ledger, side, donors, paid);
  }

  void proposition_1(Mask endpoints) {
    for (int step = 0; step < now_.run.length; ++step)
      for (Mask side : {now_.graph.left, ~now_.graph.left})
        if (leaves_[step] & side & endpoints) {
          note(kProposition1);
          require(leaves_[step] & side & ~endpoints, kProposition1Fails);
        }
  }

  Mask increase_set(const PathSide& side) const {
    return bit(side.u) | bit(side.w) | (side.v == kUnmatched ? 0 : bit(side.v)) |
           (side.u == side.x ? 0 : bit(side.x) | bit(matched_.mate[side.x]));
  }

  void check_side(const Ledger& ledger, const PathSide& side, Mask donors, const int* paid) {
    const int most = rules_.max_degree - 2, last = matched_.mate[side.x];
    const auto increase = [&](Mask nodes) {
      int sum = most * size(nodes & side.path & ~ledger.endpoints);
      for (int u : each(nodes & side.path)) sum += ledger.coins[u];
      return sum;
    };
    const auto [live, end_step] = ledger.before_matching(bit(side.x));
    const bool is_low = at_most_one(now_.graph.adjacent[side.w] & live & ~end_step.ends());
    note(is_low ? kOneCredit : kTwoCredits);
    require(ledger.coins[side.w] == (is_low ? 1 : 2), kProposition2Fails);
    const bool same = side.u == side.x;
    if (!same) {
      note(!(donors >> last & 1) ? kEndStepKeeps
           : paid[last] == most  ? kEndStepGivesMore
                                 : kEndStepGivesFewer);
      require(increase(bit(last) | bit(side.x) | bit(side.w)) >= 2, kProposition3Fails);
    }
    const bool has_donor = side.v != kUnmatched;
    note(!has_donor                   ? (same ? kLemma1Same : kLemma1Apart)
         : same                       ? (paid[side.v] == most ? kSameMore : kSameFewer)
         : !(side.path >> side.v & 1) ? kDonorOutside
         : side.v != last             ? kDonorInside
         : is_low                     ? kDonorLastOneCredit
                                      : kDonorLastTwoCredits);
    require(increase(increase_set(side)) >= rules_.max_degree,
            has_donor ? kLemma2Fails : kLemma1Fails);
  }

  const TransferRules rules_;
  const Poll poll_;
  Record now_;
  Matching matched_;
  int optimum_size_ = 0;
  Mask leaves_[kMaxNodes / 2 + 1];  // before each step of the run
};

}  // namespace kernel

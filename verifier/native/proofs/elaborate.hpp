// Turns a solver's DRUP refutation into LRAT, which names the clauses behind each lemma and so
// needs no search to check.
//
// The proof is replayed forwards to its first conflict and then undone lemma by lemma. Only lemmas
// that the conflict depends on are justified, and propagation prefers clauses that are already
// needed, which keeps the result small (Heule, Hunt and Wetzler, "Trimming while checking clausal
// proofs").
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/poll.hpp"

namespace kernel {

class Elaborator {
 public:
  Elaborator(const std::vector<std::vector<int>>& formula, Poll poll)
      : originals_(int(formula.size())), poll_(std::move(poll)) {
    for (const auto& clause : formula) store(clause);
    // Tables grow with the largest variable, so a proof may bring in only a few of its own.
    most_variables_ = int(true_.size() / 2) + 4096;
    for (int id = 0; id < originals_ && conflict_ == kNone; ++id) add(id);
  }

  std::string to_lrat(const std::string& drup) {
    replay(drup);
    if (conflict_ == kNone) throw std::invalid_argument("the proof reaches no conflict");
    const int empty = store({});
    justify_from(conflict_, empty);
    for (auto event = events_.rbegin(); event != events_.rend(); ++event) undo(*event);
    return write(empty);
  }

 private:
  using Literal = int;  // twice the variable, plus one if negated
  static constexpr int kNone = -1;

  struct Clause {
    std::size_t start;
    int size;
    bool needed = false, attached = false;
    std::vector<int> hints{};
  };

  struct Watch {
    int clause;
    Literal blocker;
  };

  struct Event {
    int clause;
    bool is_deletion;
    std::size_t trail_size;
    int replaced_reason;
  };

  std::span<Literal> literals(int id) {
    return {pool_.data() + clauses_[id].start, std::size_t(clauses_[id].size)};
  }
  bool is_true(Literal x) const { return true_[x]; }
  bool is_false(Literal x) const { return true_[x ^ 1]; }

  std::vector<Literal> encode(const std::vector<int>& clause) {
    std::vector<Literal> encoded;
    for (int x : clause) {
      if (!x || x > most_variables_ || x < -most_variables_)
        throw std::invalid_argument("a literal is out of range");
      encoded.push_back(2 * std::abs(x) + (x < 0));
    }
    std::ranges::sort(encoded);
    encoded.erase(std::unique(encoded.begin(), encoded.end()), encoded.end());
    if (!encoded.empty() && std::size_t(encoded.back() | 1) >= true_.size()) {
      const std::size_t count = (encoded.back() | 1) + 1;
      true_.resize(count);
      for (auto& lists : watches_) lists.resize(count);
      for (auto* by_variable : {&reason_, &position_, &seen_}) by_variable->resize(count / 2);
    }
    return encoded;
  }

  static std::uint64_t hash(const std::vector<Literal>& sorted) {
    std::uint64_t sum = 0;
    for (Literal x : sorted) sum = (sum + x) * 0x9e3779b97f4a7c15;
    return sum;
  }

  int store(const std::vector<int>& clause) {
    const std::vector<Literal> encoded = encode(clause);
    clauses_.push_back({pool_.size(), int(encoded.size())});
    pool_.insert(pool_.end(), encoded.begin(), encoded.end());
    by_hash_.emplace(hash(encoded), int(clauses_.size()) - 1);
    return int(clauses_.size()) - 1;
  }

  void attach(int id) {
    clauses_[id].attached = true;
    if (const auto x = literals(id); x.size() >= 2)
      for (int i : {0, 1}) watches_[clauses_[id].needed][x[i]].push_back({id, x[1 - i]});
  }

  void detach(int id) {
    clauses_[id].attached = false;
    if (const auto x = literals(id); x.size() >= 2)
      for (int i : {0, 1}) {
        auto& list = watches_[clauses_[id].needed][x[i]];
        *std::find_if(list.rbegin(), list.rend(), [&](Watch w) { return w.clause == id; }) =
            list.back();
        list.pop_back();
      }
  }

  void assign(Literal x, int reason) {
    true_[x] = true;
    reason_[x / 2] = reason;
    position_[x / 2] = int(trail_.size());
    trail_.push_back(x);
  }

  void backtrack(std::size_t size) {
    for (; trail_.size() > size; trail_.pop_back()) true_[trail_.back()] = false;
  }

  // Visits the clauses that watch a literal just made false. Returns a conflict, or kNone.
  int visit(Literal falsified, bool needed) {
    auto& list = watches_[needed][falsified];
    for (std::size_t i = 0; i < list.size(); ++i) {
      if (is_true(list[i].blocker)) continue;
      const int id = list[i].clause;
      const auto x = literals(id);
      if (x[0] == falsified) std::swap(x[0], x[1]);
      if (is_true(x[0])) continue;
      const auto open =
          std::find_if(x.begin() + 2, x.end(), [&](Literal y) { return !is_false(y); });
      if (open != x.end()) {
        std::swap(x[1], *open);
        watches_[needed][x[1]].push_back({id, x[0]});
        list[i--] = list.back();
        list.pop_back();
      } else if (is_false(x[0])) {
        return id;
      } else {
        assign(x[0], id);
      }
    }
    return kNone;
  }

  int propagate(std::size_t from) {
    for (std::size_t needed = from, other = from; other < trail_.size();) {
      const bool first = needed < trail_.size();
      const int conflict = visit(trail_[first ? needed++ : other++] ^ 1, first);
      if (conflict != kNone) return conflict;
    }
    return kNone;
  }

  void add(int id) {
    const auto x = literals(id);
    Event event{id, false, trail_.size(), kNone};
    const auto open =
        std::partition(x.begin(), x.end(), [&](Literal y) { return !is_false(y); }) - x.begin();
    attach(id);
    if (open == 0) {
      conflict_ = id;
    } else if (open == 1 && !is_true(x[0])) {
      assign(x[0], id);
      conflict_ = propagate(event.trail_size);
    } else if (x.size() == 1 && clauses_[reason_[x[0] / 2]].size > 1) {
      // One hint from now on, in place of the chain that first implied the literal.
      event.replaced_reason = std::exchange(reason_[x[0] / 2], id);
    }
    if (id >= originals_) events_.push_back(event);
  }

  // A deletion only saves time, so one that is unknown or would undo an assignment is ignored.
  void remove(const std::vector<int>& clause) {
    const std::vector<Literal> wanted = encode(clause);
    for (auto [entry, end] = by_hash_.equal_range(hash(wanted)); entry != end; ++entry) {
      const int id = entry->second;
      if (!std::ranges::is_permutation(literals(id), wanted)) continue;
      for (Literal x : wanted)
        if (is_true(x) && reason_[x / 2] == id) return;
      by_hash_.erase(entry);
      detach(id);
      return events_.push_back({id, true, trail_.size(), kNone});
    }
  }

  void replay(const std::string& drup) {
    std::vector<int> clause;
    bool is_deletion = false;
    const char *at = drup.data(), *const end = at + drup.size();
    while (at != end && conflict_ == kNone) {
      if (*at == ' ' || *at == '\n' || *at == 'd') {
        is_deletion |= *at++ == 'd';
        continue;
      }
      int literal;
      const auto [next, error] = std::from_chars(at, end, literal);
      if (error != std::errc()) throw std::invalid_argument("the proof is not DRUP");
      at = next;
      if (literal) {
        clause.push_back(literal);
        continue;
      }
      std::exchange(is_deletion, false) ? remove(clause) : add(store(clause));
      clause.clear();
      poll_();
    }
  }

  void undo(const Event& event) {
    if (event.is_deletion) return attach(event.clause);
    const auto lemma = literals(event.clause);
    detach(event.clause);
    backtrack(event.trail_size);
    if (event.replaced_reason != kNone) reason_[lemma[0] / 2] = event.replaced_reason;
    if (!clauses_[event.clause].needed) return;
    poll_();
    Literal satisfied = kNone;
    for (Literal x : lemma)
      if (is_true(x) && (satisfied == kNone || position_[x / 2] < position_[satisfied / 2]))
        satisfied = x;
    if (satisfied != kNone) return justify_from(reason_[satisfied / 2], event.clause);
    for (Literal x : lemma)
      if (!is_false(x)) assign(x ^ 1, kNone);
    const int conflict = propagate(event.trail_size);
    if (conflict == kNone) throw std::invalid_argument("a lemma does not follow by propagation");
    justify_from(conflict, event.clause);
    backtrack(event.trail_size);
  }

  // The hints of a lemma: the reasons behind the conflict in trail order, and then the conflict.
  void justify_from(int conflict, int lemma) {
    ++stamp_;
    for (Literal x : literals(lemma)) seen_[x / 2] = stamp_;
    std::vector<int> hints;
    const auto expand = [&](int id) {
      for (Literal x : literals(id))
        if (std::exchange(seen_[x / 2], stamp_) != stamp_) hints.push_back(x / 2);
    };
    expand(conflict);
    for (std::size_t next = 0; next < hints.size(); ++next) expand(reason_[hints[next]]);
    std::ranges::sort(hints, {}, [&](int variable) { return position_[variable]; });
    for (int& hint : hints) hint = reason_[hint];
    hints.push_back(conflict);
    for (int id : hints) {
      if (clauses_[id].needed) continue;
      const bool attached = clauses_[id].attached;
      if (attached) detach(id);
      clauses_[id].needed = true;
      if (attached) attach(id);
    }
    clauses_[lemma].hints = std::move(hints);
  }

  std::string write(int empty) {
    clauses_[empty].needed = true;
    std::vector<int> number(clauses_.size()), last_use(clauses_.size());
    for (int id = 0, count = 0; id <= empty; ++id) {
      if (id < originals_ || clauses_[id].needed) number[id] = ++count;
      for (int hint : clauses_[id].hints) last_use[hint] = id;
    }
    std::string out;
    const auto put = [&](int value) { (out += std::to_string(value)) += ' '; };
    for (int id = originals_; id <= empty; ++id) {
      if (!clauses_[id].needed) continue;
      put(number[id]);
      std::ranges::sort(literals(id));
      for (Literal x : literals(id)) put(x % 2 ? -(x / 2) : x / 2);
      put(0);
      for (int hint : clauses_[id].hints) put(number[hint]);
      out += "0\n";
      std::erase_if(clauses_[id].hints,
                    [&](int hint) { return hint < originals_ || last_use[hint] != id; });
      if (id == empty || clauses_[id].hints.empty()) continue;
      put(number[id]);
      out += "d ";
      for (int hint : clauses_[id].hints) put(number[hint]);
      out += "0\n";
    }
    return out;
  }

  const int originals_;
  const Poll poll_;
  std::vector<Clause> clauses_;
  std::vector<Literal> pool_, trail_;
  std::unordered_multimap<std::uint64_t, int> by_hash_;
  std::vector<std::vector<Watch>> watches_[2];  // of the other clauses, and of the needed ones
  std::vector<char> true_;
  std::vector<int> reason_, position_, seen_;
  std::vector<Event> events_;
  int most_variables_ = 1 << 26;
  int conflict_ = kNone, stamp_ = 0;
};

}  // namespace kernel

// A cache from node sets to non-zero numbers. It may forget, so its memory is bounded.
#pragma once

#include <vector>

#include "graph.hpp"

namespace kernel {

template <class Value>
class Memo {
 public:
  static constexpr Value kUnknown = 0;

  // Forgets everything, in constant time.
  void clear() {
    stored_ = 0;
    if (++epoch_ == 0) *this = Memo();
  }

  Value find(Mask key) const {
    const Entry& entry = entries_[slot(key)];
    return entry.key == key && entry.epoch == epoch_ ? entry.value : kUnknown;
  }

  void store(Mask key, Value value) {
    if (++stored_ * 4 > entries_.size() && bits_ < kMostBits) grow();
    entries_[slot(key)] = {key, epoch_, value};
  }

 private:
  static constexpr int kMostBits = 23;  // 128 MB of 32-bit values

  struct Entry {
    Mask key;
    std::uint32_t epoch;
    Value value;
  };

  std::size_t slot(Mask key) const { return key * 0x9e3779b97f4a7c15 >> (64 - bits_); }

  void grow() {
    const auto old = std::exchange(entries_, std::vector<Entry>(std::size_t{1} << ++bits_));
    for (const Entry& entry : old)
      if (entry.epoch == epoch_) entries_[slot(entry.key)] = entry;
  }

  int bits_ = 9;
  std::uint32_t epoch_ = 1;
  std::size_t stored_ = 0;
  std::vector<Entry> entries_ = std::vector<Entry>(std::size_t{1} << bits_);
};

}  // namespace kernel

// Sixteen 16-bit numbers in one vector. Only the hot code includes this: builds for different
// processors pass such vectors in different ways.
#pragma once

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include "base/graph.hpp"

namespace kernel {

constexpr int kLanes = 16;
typedef std::uint16_t Lanes __attribute__((vector_size(2 * kLanes)));

constexpr Lanes kOwnBit = {1,   2,   4,    8,    16,   32,   64,    128,
                           256, 512, 1024, 2048, 4096, 8192, 16384, 32768};

inline Lanes all_lanes(int value) { return Lanes{} + std::uint16_t(value); }

inline Lanes load(const std::uint16_t* from) {
  Lanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

inline void store(Lanes lanes, std::uint16_t* to) { std::memcpy(to, &lanes, sizeof lanes); }

// A test gives all ones in the lanes where it holds.
#if defined(__AVX2__)
inline Lanes equal(Lanes a, Lanes b) { return Lanes(a == b); }
inline Lanes above(Lanes a, Lanes b) { return Lanes(a > b); }
#else
// Half by half, since GCC would compare a vector that is too wide one lane at a time.
template <class Test>
inline Lanes by_halves(Lanes a, Lanes b, Test test) {
  typedef std::uint16_t Half __attribute__((vector_size(kLanes)));
  using Halves = struct {
    Half low, high;
  };
  const auto x = std::bit_cast<Halves>(a), y = std::bit_cast<Halves>(b);
  return std::bit_cast<Lanes>(Halves{Half(test(x.low, y.low)), Half(test(x.high, y.high))});
}
inline Lanes equal(Lanes a, Lanes b) {
  return by_halves(a, b, [](auto x, auto y) { return x == y; });
}
inline Lanes above(Lanes a, Lanes b) {
  return by_halves(a, b, [](auto x, auto y) { return x > y; });
}
#endif

inline Lanes has_all(Lanes sets, Lanes members) { return equal(sets & members, members); }
inline Lanes has_none(Lanes sets, Lanes members) { return equal(sets & members, Lanes{}); }

// From a set of lanes to a test, and back.
inline Lanes spread(std::uint16_t members) { return has_all(all_lanes(members), kOwnBit); }

inline std::uint16_t where(Lanes test) {
#if defined(__SSE2__)
  __m128i half[2];
  std::memcpy(half, &test, sizeof test);
  return std::uint16_t(_mm_movemask_epi8(_mm_packs_epi16(half[0], half[1])));
#else
  std::uint16_t members = 0;
  for (int lane = 0; lane < kLanes; ++lane) members |= test[lane] & kOwnBit[lane];
  return members;
#endif
}

// The size of the set in each lane.
inline Lanes sizes(Lanes x) {
  x -= x >> 1 & 0x5555;
  x = (x & 0x3333) + (x >> 2 & 0x3333);
  return ((x + (x >> 4)) & 0x0f0f) * 0x0101 >> 8;
}

}  // namespace kernel

// 256 small bipartite graphs with sides of the same sizes, one graph in each bit of a vector.
#pragma once

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#include "base/lanes.hpp"
#include "enumeration/biadjacency.hpp"

namespace kernel {

constexpr int kBatchSize = 256, kMaxBatchNodes = 22, kMaxBatchSide = 13;
constexpr int kMaxBatchEdges = kMaxBatchNodes * kMaxBatchNodes / 4;

// The graphs of a batch for which something holds.
typedef std::uint64_t Slice __attribute__((vector_size(kBatchSize / 8)));

inline bool any(Slice graphs) {
#if defined(__AVX2__)
  return !_mm256_testz_si256(__m256i(graphs), __m256i(graphs));
#else
  return graphs[0] | graphs[1] | graphs[2] | graphs[3];
#endif
}

template <class Visit>
inline void each_graph(const Slice& graphs, Visit&& visit) {
  for (int word = 0; word < kBatchSize / 64; ++word)
    for (int g : each(graphs[word])) visit(64 * word + g);
}

// 16 bits for each graph, either as a number for each graph or as a slice for each bit.
struct Planes {
  Lanes plane[kLanes];

  Row& of(int g) { return reinterpret_cast<Row*>(plane)[g % kLanes * kLanes + g / kLanes]; }

  // From one form to the other: in each lane, a 16 by 16 matrix of bits is transposed.
  void flip() {
    std::uint16_t low = 0x00ff;
#pragma GCC unroll 4
    for (int width = 8; width; width /= 2, low ^= std::uint16_t(low << width))
      for (int block = 0; block < kLanes; block += 2 * width)
        for (int i = block; i < block + width; ++i) {
          const Lanes differ = ((plane[i] >> width) ^ plane[i + width]) & low;
          plane[i] ^= differ << width;
          plane[i + width] ^= differ;
        }
  }
};

struct Ends {
  std::uint8_t u, v;  // the left nodes come first, then the right ones
};

// Edges, each with the graphs that have it.
struct SlicedEdges {
  Slice in[kMaxBatchEdges + 1];
  Ends ends[kMaxBatchEdges + 1];
  std::uint32_t both_ends[kMaxBatchEdges + 1];
  Slice joined[kMaxBatchNodes][kMaxBatchSide];  // the same by node, and node of the other side
  int count, left, nodes;
};

class Batch {
 public:
  static bool suits(int left, int right) {
    return std::max(left, right) <= kMaxBatchSide && left + right <= kMaxBatchNodes;
  }

  Batch(int left, int right) : left(left), right(right), nodes(left + right) {}

  // As many of the siblings as there is room for. Returns the others.
  std::span<const Row> add(const Biadjacency& parent, std::span<const Row> last_rows) {
    const Lanes rows = load(parent.row), last = spread(Row(bit(right - 1)));
    int edges = 0;
    for (int word = 0; word < 4; ++word) edges += size(Slice(rows)[word]);
    const int taken = std::min(int(last_rows.size()), kBatchSize - count);
    for (int g = std::exchange(count, count + taken); Row row : last_rows.first(taken)) {
      store(rows | (last & row), rows_[g]);
      edge_counts[g++] = std::uint8_t(edges + size(row));
    }
    return last_rows.subspan(taken);
  }

  Slice all() const {
    Slice graphs{};
    for (int word = 0; 64 * word < count; ++word)
      graphs[word] = first_nodes(std::min(64, count - 64 * word));
    return graphs;
  }

  // Row by row. Consecutive graphs of the enumerator share their first rows, so the edges are few.
  void slice(SlicedEdges& edges) const {
    const Slice graphs = all();
    edges.count = 0;
    edges.left = left;
    edges.nodes = nodes;
    for (int j = 0; j < right; ++j) {
      Planes row;
      for (int g = 0; g < kBatchSize; ++g) row.of(g) = rows_[g][j];
      row.flip();
      for (int u = 0; u < left; ++u) {
        edges.ends[edges.count] = {std::uint8_t(u), std::uint8_t(left + j)};
        edges.both_ends[edges.count] = std::uint32_t(bit(u) | bit(left + j));
        edges.in[edges.count] = Slice(row.plane[u]) & graphs;
        edges.joined[u][j] = edges.joined[left + j][u] = edges.in[edges.count];
        edges.count += any(edges.in[edges.count]);
      }
    }
  }

  void unpack(int g, Graph& graph) const {
    const Lanes rows = load(rows_[g]);
    graph.nodes = nodes;
    graph.left = first_nodes(left);
    Lanes only = all_lanes(1);
    for (int u = 0; u < left; ++u, only += only)
      graph.adjacent[u] = Mask{where(has_all(rows, only))} << left;
    for (int j = 0; j < right; ++j) graph.adjacent[left + j] = rows_[g][j];
  }

  const int left, right, nodes;
  int count = 0;
  std::uint8_t edge_counts[kBatchSize];

 private:
  Row rows_[kBatchSize][kLanes] = {};
};

}  // namespace kernel

// Places a graph's nodes on a grid by simulated annealing, so that edges are short, seldom cross,
// and keep clear of other nodes. It uses integers only, so every machine draws the same picture.
#include "kernel.hpp"

namespace kernel {
namespace {

class Placement {
 public:
  Placement(int nodes, const Edges& edges, const std::vector<int>& pulls, Grid grid)
      : edges_(edges),
        pulls_(pulls),
        at_(nodes, edges, Lists::kEdgeIndices),
        grid_(grid),
        spots_(nodes) {}

  Edges best() {
    const long nodes = at_.nodes(), edges = long(edges_.size());
    const long work = 1 + (edges + nodes) * (2 * edges + nodes) / std::max(nodes, 1L);  // of a move
    const long moves = std::min(kEffort / work, 12'000 * nodes);
    const int tries = moves >= 6000 * nodes ? 8 : moves >= 1500 * nodes ? 3 : 1;
    std::vector<Spot> kept = spots_;
    long least = LONG_MAX;
    for (int i = 0; i < tries && nodes; ++i) {
      scatter();
      anneal(false, 60 * kCrossing, kCrossing / 4, 1000 * nodes * std::min(1 + nodes / 20, 4L));
      anneal(true, kCrossing, kCrossing / 20, moves / tries);
      long total = 0;
      for (int u = 0; u < nodes; ++u) total += cost(u, true);
      if (total < least) least = total, kept = spots_;
    }
    Edges cells;
    for (Spot spot : kept) cells.emplace_back(spot.x / grid_.width, spot.y / grid_.height);
    return cells;
  }

 private:
  static constexpr long kEffort = 150'000'000, kCrossing = 100, kCollision = 500;
  static constexpr int kFree = -1;

  struct Spot {
    int x, y;
  };

  std::uint32_t random(std::uint32_t below) {
    state_ = state_ * 6364136223846793005 + 1442695040888963407;
    return std::uint32_t((state_ >> 32) * below >> 32);
  }

  int& holder(Spot spot) {
    return holders_[spot.y / grid_.height * grid_.columns + spot.x / grid_.width];
  }

  void scatter() {
    holders_.assign(grid_.columns * grid_.rows, kFree);
    for (int u = 0; u < at_.nodes(); holder(spots_[u]) = u, ++u) do
        spots_[u] = {int(random(grid_.columns)) * grid_.width,
                     int(random(grid_.rows)) * grid_.height};
      while (holder(spots_[u]) != kFree);
  }

  // Lengths alone are quick to judge, and settle the overall shape.
  void anneal(bool in_full, long hottest, long coldest, long moves) {
    for (long move = 0; move < moves; ++move) {
      const long heat = hottest * coldest * moves / (coldest * moves + (hottest - coldest) * move);
      const int u = random(at_.nodes());
      const Spot from = spots_[u], to = near(u);
      const int v = holder(to);
      const auto both = [&] { return cost(u, in_full) + (v == kFree ? 0 : cost(v, in_full)); };
      const auto put = [&](Spot own, Spot other) {
        holder(other) = v;
        if (v != kFree) spots_[v] = other;
        holder(spots_[u] = own) = u;
      };
      const long before = both();
      put(to, from);
      // About an exponential distribution.
      const long slack = heat * (16 * lowest(random(1 << 16) | 1 << 16) + random(16)) / 16;
      if (both() > before + slack) put(from, to);
    }
  }

  // A cell beside the node or beside one of its neighbours.
  Spot near(int u) {
    Spot spot = spots_[u];
    if (at_.degree(u) && random(2)) spot = spots_[other(at_[u][random(at_.degree(u))], u)];
    const int reach = random(4) ? 1 : 3;
    const auto moved = [&](int from, int step, int count) {
      return std::clamp(from / step + int(random(2 * reach + 1)) - reach, 0, count - 1) * step;
    };
    return {moved(spot.x, grid_.width, grid_.columns), moved(spot.y, grid_.height, grid_.rows)};
  }

  int other(int e, int u) const { return edges_[e].first ^ edges_[e].second ^ u; }

  static long turn(Spot a, Spot b, Spot c) {
    return long(b.x - a.x) * (c.y - a.y) - long(b.y - a.y) * (c.x - a.x);
  }
  static long along(Spot a, Spot b, Spot c) {
    return long(b.x - a.x) * (c.x - a.x) + long(b.y - a.y) * (c.y - a.y);
  }

  bool collides(Spot a, Spot b, Spot node) const {
    const long length = along(a, b, b), side = turn(a, b, node), way = along(a, b, node);
    return (0 < way) & (way < length) & (side * side < length * grid_.clearance * grid_.clearance);
  }

  long cost(int u, bool in_full) const {
    const Spot a = spots_[u];
    long sum = at_.degree(u) ? 0 : (a.x + a.y) / 8;  // isolated nodes gather in a corner
    for (int e : at_[u]) {
      const Spot b = spots_[other(e, u)];
      sum += 4 * pulls_[e] * along(a, b, b) / (grid_.width * grid_.height);
      if (!in_full) continue;
      for (Spot node : spots_) sum += kCollision * collides(a, b, node);
      for (auto [v, w] : edges_) {
        const Spot c = spots_[v], d = spots_[w];
        if (turn(a, b, c) * turn(a, b, d) < 0)
          sum += kCrossing * (turn(c, d, a) * turn(c, d, b) < 0);
      }
    }
    if (in_full)
      for (auto [v, w] : edges_) sum += kCollision * collides(spots_[v], spots_[w], a);
    return sum;
  }

  const Edges& edges_;
  const std::vector<int>& pulls_;
  const Lists at_;
  const Grid grid_;
  std::vector<Spot> spots_;
  std::vector<int> holders_;
  std::uint64_t state_ = 1;
};

}  // namespace

Edges place_on_grid(int nodes, const Edges& edges, const std::vector<int>& pulls, Grid grid) {
  return Placement(nodes, edges, pulls, grid).best();
}

}  // namespace kernel

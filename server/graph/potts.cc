#include "server/graph/potts.h"

#include <numeric>
#include <utility>

namespace k2ga {
namespace {

// Sums the strength of some ties for each cluster that they lead to.
class TieSums {
 public:
  explicit TieSums(int32_t clusters) : sums_(clusters, 0), touched_(clusters + 1) {}

  void Add(int32_t cluster, float strength) {
    touched_[count_] = cluster;
    count_ += sums_[cluster] == 0 ? 1 : 0;
    sums_[cluster] += strength;
  }
  [[nodiscard]] float Of(int32_t cluster) const { return sums_[cluster]; }

  template <typename Visit>
  void Drain(const Visit& visit) {
    for (const int32_t cluster : std::span(touched_).first(std::exchange(count_, 0)))
      visit(cluster, std::exchange(sums_[cluster], 0));
  }

 private:
  std::vector<float> sums_;
  std::vector<int32_t> touched_;
  size_t count_ = 0;
};

// The flagged vertices, at random only within blocks, which the cache can hold.
std::vector<int32_t> VisitingOrder(std::span<const uint8_t> flags, Random& random) {
  constexpr size_t kBlock = 512;
  std::vector<int32_t> order;
  for (int32_t vertex = 0; vertex < std::ssize(flags); ++vertex) {
    if (flags[vertex] == 0) continue;
    order.push_back(vertex);
    std::swap(order.back(), order.rbegin()[random.Below(1 + (order.size() - 1) % kBlock)]);
  }
  return order;
}

}  // namespace

Moved MoveVertices(const TieGraph& graph, const MoveSettings& settings, std::vector<uint8_t> due,
                   std::vector<int32_t>& clusters, Random& random, Meter& meter) {
  std::vector<Weight> masses(graph.size(), 0);
  for (int32_t vertex = 0; vertex < graph.size(); ++vertex)
    masses[clusters[vertex]] += graph.masses[vertex];
  TieSums sums(graph.size());
  Moved moved{std::vector<uint8_t>(graph.size(), 0)};
  for (int round = 0; round < settings.rounds; ++round) {
    meter.Spend(graph.size());
    for (const int32_t vertex : VisitingOrder(due, random)) {
      if (moved.saved >= settings.most_saved) break;
      const std::span<const TieGraph::Tie> ties = graph.TiesOf(vertex);
      meter.Spend(10 + 3 * std::ssize(ties));
      due[vertex] = 0;
      for (const auto [other, strength] : ties) sums.Add(clusters[other], strength);
      const int32_t own = clusters[vertex];
      masses[own] -= graph.masses[vertex];
      const float crowding = static_cast<float>(graph.masses[vertex]) / settings.price;
      int32_t best = own;
      const float own_strength = sums.Of(own);
      float best_strength = own_strength;
      float best_gain = own_strength - crowding * static_cast<float>(masses[own]);
      sums.Drain([&](int32_t cluster, float strength) {
        if (cluster == own) return;
        moved.on_border[vertex] = 1;
        const float gain = strength - crowding * static_cast<float>(masses[cluster]);
        if (gain <= best_gain) return;
        best = cluster;
        best_gain = gain;
        best_strength = strength;
      });
      masses[best] += graph.masses[vertex];
      clusters[vertex] = best;
      if (best == own) continue;
      moved.saved += best_strength - own_strength;
      for (const TieGraph::Tie& tie : ties) due[tie.other] |= clusters[tie.other] != best ? 1 : 0;
    }
  }
  for (int32_t vertex = 0; vertex < graph.size(); ++vertex) moved.on_border[vertex] |= due[vertex];
  return moved;
}

int32_t NumberClusters(std::vector<int32_t>& clusters) {
  std::vector<int32_t> numbers(clusters.size(), -1);
  int32_t count = 0;
  for (int32_t& cluster : clusters) {
    if (numbers[cluster] < 0) numbers[cluster] = count++;
    cluster = numbers[cluster];
  }
  return count;
}

TieLevel MergeClusters(const TieGraph& fine, std::vector<int32_t> clusters, int32_t count,
                       float price, Meter& meter) {
  // Each cluster's members, as a chain.
  std::vector<int32_t> first(count, -1);
  std::vector<int32_t> next(fine.size());
  for (int32_t vertex = fine.size() - 1; vertex >= 0; --vertex)
    next[vertex] = std::exchange(first[clusters[vertex]], vertex);
  TieGraph coarse{.masses = std::vector<Weight>(count, 0)};
  TieSums sums(count);
  for (int32_t cluster = 0; cluster < count; ++cluster) {
    for (int32_t vertex = first[cluster]; vertex >= 0; vertex = next[vertex]) {
      meter.Spend(10 + 3 * std::ssize(fine.TiesOf(vertex)));
      coarse.masses[cluster] += fine.masses[vertex];
      for (const auto [other, strength] : fine.TiesOf(vertex)) {
        if (clusters[other] != cluster) sums.Add(clusters[other], strength);
      }
    }
    sums.Drain([&](int32_t other, float strength) { coarse.ties.push_back({other, strength}); });
    coarse.EndVertex();
  }
  return {std::move(coarse), std::move(clusters), price};
}

Refined RefineClusters(std::span<const TieLevel* const> levels, Random& random, Meter& meter) {
  constexpr int kRounds = 6;
  const int32_t count = levels.back()->graph.size();
  Refined refined{std::vector<int32_t>(count), std::vector<uint8_t>(count, 1)};
  std::iota(refined.clusters.begin(), refined.clusters.end(), 0);
  for (size_t upper = levels.size() - 1; upper > 0; --upper) {
    std::vector<int32_t> below = levels[upper]->holder;
    std::vector<uint8_t> due(below.size());
    for (size_t vertex = 0; vertex < below.size(); ++vertex) {
      due[vertex] = refined.on_border[below[vertex]];
      below[vertex] = refined.clusters[below[vertex]];
    }
    refined.clusters = std::move(below);
    refined.on_border = MoveVertices(levels[upper - 1]->graph, {levels.back()->price, kRounds},
                                     std::move(due), refined.clusters, random, meter)
                            .on_border;
  }
  return refined;
}

}  // namespace k2ga

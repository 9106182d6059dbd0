#include "server/model/sketch/clustering.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace k2ga {

struct Clustering::Level {
  struct Tie {
    int32_t other;
    float strength;
  };

  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(masses.size()); }
  [[nodiscard]] std::span<const Tie> TiesOf(int32_t vertex) const {
    return {ties.data() + first_tie[vertex], ties.data() + first_tie[vertex + 1]};
  }

  std::vector<NodeId> masses;
  std::vector<int32_t> first_tie{0};
  std::vector<Tie> ties;
  std::vector<int32_t> holder;  // For each vertex of the level below, the one here that holds it.
  float price = 1;              // In pairs, of a tie of strength 1.
};

namespace {

using Level = Clustering::Level;

// Sums the strength of some ties for each cluster that they lead to.
class TieSums {
 public:
  explicit TieSums(int32_t clusters) : sums_(clusters, 0) {}

  void Add(int32_t cluster, float strength) {
    if (sums_[cluster] == 0) touched_.push_back(cluster);
    sums_[cluster] += strength;
  }
  [[nodiscard]] float Of(int32_t cluster) const { return sums_[cluster]; }

  template <typename Visit>
  void Drain(const Visit& visit) {
    for (const int32_t cluster : touched_) visit(cluster, std::exchange(sums_[cluster], 0));
    touched_.clear();
  }

 private:
  std::vector<float> sums_;
  std::vector<int32_t> touched_;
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

// Moves each `due` vertex to the cluster that suits it best, and then those beside a move, for some
// rounds. Flags those that were on a border.
std::vector<uint8_t> MoveVertices(const Level& level, float price, int rounds,
                                  std::vector<uint8_t> due, std::vector<int32_t>& clusters,
                                  Random& random, Meter& meter) {
  std::vector<NodeId> masses(level.size(), 0);
  for (int32_t vertex = 0; vertex < level.size(); ++vertex)
    masses[clusters[vertex]] += level.masses[vertex];
  TieSums sums(level.size());
  std::vector<uint8_t> on_border(level.size(), 0);
  for (int round = 0; round < rounds; ++round) {
    meter.Spend(level.size());
    for (const int32_t vertex : VisitingOrder(due, random)) {
      const std::span<const Level::Tie> ties = level.TiesOf(vertex);
      meter.Spend(10 + 3 * std::ssize(ties));
      due[vertex] = 0;
      for (const auto [other, strength] : ties) sums.Add(clusters[other], strength);
      const int32_t own = clusters[vertex];
      masses[own] -= level.masses[vertex];
      const float crowding = static_cast<float>(level.masses[vertex]) / price;
      int32_t best = own;
      float best_gain = sums.Of(own) - crowding * static_cast<float>(masses[own]);
      sums.Drain([&](int32_t cluster, float strength) {
        if (cluster == own) return;
        on_border[vertex] = 1;
        const float gain = strength - crowding * static_cast<float>(masses[cluster]);
        if (gain <= best_gain) return;
        best = cluster;
        best_gain = gain;
      });
      masses[best] += level.masses[vertex];
      clusters[vertex] = best;
      if (best == own) continue;
      for (const Level::Tie& tie : ties) due[tie.other] |= clusters[tie.other] != best ? 1 : 0;
    }
  }
  for (int32_t vertex = 0; vertex < level.size(); ++vertex) on_border[vertex] |= due[vertex];
  return on_border;
}

// Numbers the clusters as they first appear, and gives their count.
int32_t NumberClusters(std::vector<int32_t>& clusters) {
  std::vector<int32_t> numbers(clusters.size(), -1);
  int32_t count = 0;
  for (int32_t& cluster : clusters) {
    if (numbers[cluster] < 0) numbers[cluster] = count++;
    cluster = numbers[cluster];
  }
  return count;
}

Level MergeClusters(const Level& fine, std::vector<int32_t> clusters, int32_t count, float price,
                    Meter& meter) {
  // Each cluster's members, as a chain.
  std::vector<int32_t> first(count, -1);
  std::vector<int32_t> next(fine.size());
  for (int32_t vertex = fine.size() - 1; vertex >= 0; --vertex)
    next[vertex] = std::exchange(first[clusters[vertex]], vertex);
  Level coarse{.masses = std::vector<NodeId>(count, 0), .price = price};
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
    coarse.first_tie.push_back(static_cast<int32_t>(coarse.ties.size()));
  }
  coarse.holder = std::move(clusters);
  return coarse;
}

bool Outranks(const Graph& graph, NodeId node, NodeId other) {
  return std::pair(graph.Degree(node), node) > std::pair(graph.Degree(other), other);
}

}  // namespace

Clustering::Clustering(const Graph& graph, Meter& meter) : graph_(graph) {
  // One node can cut several edges, and a hub many.
  constexpr float kFewEdges = 2.5F;
  Level level{.masses = std::vector<NodeId>(graph.node_count(), 1)};
  level.ties.reserve(2 * graph.edge_count());
  crossings_.reserve(graph.edge_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(4 + 4 * Work{graph.Degree(node)});
    for (const NodeId other : graph.Neighbours(node)) {
      const auto degree = static_cast<float>(std::max(graph.Degree(node), graph.Degree(other)));
      const float root = std::sqrt(std::min(1.0F, kFewEdges / degree));
      level.ties.push_back({other, root * std::sqrt(root)});
      if (Outranks(graph, node, other)) crossings_.push_back({{node, other}, {node, other}});
    }
    level.first_tie.push_back(static_cast<int32_t>(level.ties.size()));
  }
  levels_.push_back(std::make_shared<const Level>(std::move(level)));
}

void Clustering::Coarsen(int64_t border_nodes, Random& random, Meter& meter) {
  // The price rises by less after each level that went too far.
  float step = 4;
  constexpr float kLeastStep = 1.3F;
  float price = levels_.back()->price;
  std::vector<uint8_t> covers(graph_.node_count());
  while (step > kLeastStep && !crossings_.empty()) {
    const Level& top = *levels_.back();
    std::vector<int32_t> clusters(top.size());
    std::iota(clusters.begin(), clusters.end(), 0);
    MoveVertices(top, price * step, 2, std::vector<uint8_t>(top.size(), 1), clusters, random,
                 meter);
    const int32_t count = NumberClusters(clusters);
    int64_t border = 0;
    for (const auto& [nodes, ends] : crossings_) {
      meter.Spend(4);
      if (clusters[ends.source] == clusters[ends.target] || covers[nodes.target] != 0) continue;
      border += 1 - std::exchange(covers[nodes.source], 1);
    }
    for (const Crossing& crossing : crossings_) covers[crossing.nodes.source] = 0;
    if (border <= border_nodes) {
      step = std::sqrt(step);
      continue;
    }
    price *= step;
    for (auto& [nodes, ends] : crossings_) ends = {clusters[ends.source], clusters[ends.target]};
    std::erase_if(crossings_, [](const Crossing& each) {
      return each.clusters.source == each.clusters.target;
    });
    levels_.push_back(std::make_shared<const Level>(
        MergeClusters(top, std::move(clusters), count, price, meter)));
  }
}

std::vector<NodeId> Clustering::RefinedBorder(Random& random, Meter& meter) const {
  constexpr int kRounds = 6;
  std::vector<int32_t> clusters(levels_.back()->size());
  std::iota(clusters.begin(), clusters.end(), 0);
  std::vector<uint8_t> on_border(clusters.size(), 1);
  for (size_t upper = levels_.size() - 1; upper > 0; --upper) {
    std::vector<int32_t> below = levels_[upper]->holder;
    std::vector<uint8_t> due(below.size());
    for (size_t vertex = 0; vertex < below.size(); ++vertex) {
      due[vertex] = on_border[below[vertex]];
      below[vertex] = clusters[below[vertex]];
    }
    clusters = std::move(below);
    on_border = MoveVertices(*levels_[upper - 1], levels_.back()->price, kRounds, std::move(due),
                             clusters, random, meter);
  }
  std::vector<NodeId> border;
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    if (on_border[node] == 0) continue;
    meter.Spend(4 + graph_.Degree(node));
    const auto covered_here = [&](NodeId other) {
      return clusters[other] != clusters[node] && Outranks(graph_, node, other);
    };
    if (std::ranges::any_of(graph_.Neighbours(node), covered_here)) border.push_back(node);
  }
  return border;
}

}  // namespace k2ga

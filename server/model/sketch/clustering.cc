#include "server/model/sketch/clustering.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace k2ga {

namespace {

bool Outranks(const Graph& graph, NodeId node, NodeId other) {
  return std::pair(graph.Degree(node), node) > std::pair(graph.Degree(other), other);
}

}  // namespace

Clustering::Clustering(const Graph& graph, Meter& meter) : graph_(graph) {
  // One node can cut several edges, and a hub many.
  constexpr float kFewEdges = 2.5F;
  TieGraph level{.masses = std::vector<Weight>(graph.node_count(), 1)};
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
    level.EndVertex();
  }
  levels_.push_back(std::make_shared<const TieLevel>(TieLevel{std::move(level)}));
}

void Clustering::Coarsen(int64_t border_nodes, Random& random, Meter& meter) {
  // The price rises by less after each level that went too far.
  float step = 4;
  constexpr float kLeastStep = 1.3F;
  float price = levels_.back()->price;
  std::vector<uint8_t> covers(graph_.node_count());
  while (step > kLeastStep && !crossings_.empty()) {
    const TieGraph& top = levels_.back()->graph;
    std::vector<int32_t> clusters(top.size());
    std::iota(clusters.begin(), clusters.end(), 0);
    MoveVertices(top, {price * step, 2}, std::vector<uint8_t>(top.size(), 1), clusters, random,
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
    levels_.push_back(std::make_shared<const TieLevel>(
        MergeClusters(top, std::move(clusters), count, price, meter)));
  }
}

std::vector<NodeId> Clustering::RefinedBorder(Random& random, Meter& meter) const {
  std::vector<const TieLevel*> levels;
  for (const auto& level : levels_) levels.push_back(level.get());
  const Refined refined = RefineClusters(levels, random, meter);
  const std::vector<int32_t>& clusters = refined.clusters;
  std::vector<NodeId> border;
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    if (refined.on_border[node] == 0) continue;
    meter.Spend(4 + graph_.Degree(node));
    const auto covered_here = [&](NodeId other) {
      return clusters[other] != clusters[node] && Outranks(graph_, node, other);
    };
    if (std::ranges::any_of(graph_.Neighbours(node), covered_here)) border.push_back(node);
  }
  return border;
}

}  // namespace k2ga

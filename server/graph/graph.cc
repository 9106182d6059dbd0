#include "server/graph/graph.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace k2ga {

Graph::Graph(NodeId node_count, std::span<const Edge> edges, Meter& meter)
    : offsets_(node_count + 1, 0) {
  for (const auto [source, target] : edges) {
    meter.Spend(2);
    if (source == target) {
      ++self_loops_dropped_;
      continue;
    }
    ++offsets_[source];
    ++offsets_[target];
  }
  // Each row fills from its end, which leaves its offset at its start.
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  neighbours_.resize(offsets_.back());
  for (size_t i = 0; i < edges.size(); ++i) {
    meter.Spend(4);
    // The writes are scattered, and would each wait for memory twice.
    constexpr size_t kAhead = 16;
    if (i + 2 * kAhead < edges.size()) {
      for (const NodeId end : {edges[i + 2 * kAhead].source, edges[i + 2 * kAhead].target})
        __builtin_prefetch(&offsets_[end]);
      for (const NodeId end : {edges[i + kAhead].source, edges[i + kAhead].target})
        __builtin_prefetch(neighbours_.data() + offsets_[end]);
    }
    const auto [source, target] = edges[i];
    if (source == target) continue;
    neighbours_[--offsets_[source]] = target;
    neighbours_[--offsets_[target]] = source;
  }

  int32_t kept = 0;
  for (NodeId node = 0; node < node_count; ++node) {
    const std::span<NodeId> row(neighbours_.data() + offsets_[node], Degree(node));
    meter.Spend(1 + 4 * std::ssize(row));
    std::ranges::sort(row);
    offsets_[node] = kept;
    NodeId previous = kNoNode;
    for (const NodeId neighbour : row) {
      if (neighbour != previous) neighbours_[kept++] = neighbour;
      previous = neighbour;
    }
    max_degree_ = std::max(max_degree_, kept - offsets_[node]);
  }
  repeats_dropped_ = (offsets_.back() - kept) / 2;
  offsets_.back() = kept;
  neighbours_.resize(kept);
  neighbours_.shrink_to_fit();
}

Graph Graph::Renumbered(std::span<const NodeId> order, Meter& meter) const {
  const std::vector<NodeId> position = Positions(order);
  Graph renumbered;
  renumbered.max_degree_ = max_degree_;
  renumbered.offsets_.reserve(offsets_.size());
  renumbered.offsets_.push_back(0);
  std::vector<NodeId>& all = renumbered.neighbours_;
  all.reserve(neighbours_.size());
  for (size_t head = 0; head < order.size(); ++head) {
    PrefetchAhead(order, head);
    const NodeId node = order[head];
    meter.Spend(8 + 4 * Work{Degree(node)});
    for (const NodeId neighbour : Neighbours(node)) all.push_back(position[neighbour]);
    std::sort(all.begin() + renumbered.offsets_.back(), all.end());
    renumbered.offsets_.push_back(static_cast<int32_t>(all.size()));
  }
  if (!weighted()) return renumbered;
  std::vector<Weight> weights;
  for (const NodeId node : order) weights.push_back(weights_[node]);
  return std::move(renumbered).Weighted(std::move(weights));
}

Graph Graph::Among(std::span<const NodeId> nodes, Meter& meter) const {
  std::vector<NodeId> position(node_count(), kNoNode);
  for (NodeId i = 0; i < std::ssize(nodes); ++i) position[nodes[i]] = i;
  Graph among;
  among.offsets_.push_back(0);
  for (const NodeId node : nodes) {
    meter.Spend(4 + 2 * Work{Degree(node)});
    for (const NodeId neighbour : Neighbours(node)) {
      if (position[neighbour] != kNoNode) among.neighbours_.push_back(position[neighbour]);
    }
    among.offsets_.push_back(static_cast<int32_t>(among.neighbours_.size()));
    among.max_degree_ = std::max(among.max_degree_, among.Degree(position[node]));
  }
  return among;
}

Graph Graph::Weighted(std::vector<Weight> weights) && {
  total_weight_ = 0;
  own_pairs_ = 0;
  int64_t doublings = 0;
  int64_t positive = 0;
  for (const Weight weight : weights) {
    total_weight_ += weight;
    own_pairs_ += Pairs(weight);
    if (weight == 0) continue;
    doublings += std::bit_width(static_cast<uint32_t>(weight)) - 1;
    ++positive;
  }
  usual_weight_ = std::exp2(static_cast<double>(doublings) / std::max<double>(1, positive));
  if (total_weight_ != node_count() || positive != node_count()) weights_ = std::move(weights);
  return std::move(*this);
}

std::vector<NodeId> Positions(std::span<const NodeId> order) {
  std::vector<NodeId> positions(order.size());
  for (NodeId position = 0; position < std::ssize(order); ++position)
    positions[order[position]] = position;
  return positions;
}

std::vector<NodeId> AllNodes(const Graph& graph) {
  std::vector<NodeId> nodes(graph.node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  return nodes;
}

std::vector<uint8_t> Flags(const Graph& graph, std::span<const NodeId> nodes) {
  std::vector<uint8_t> flags(graph.node_count(), 0);
  for (const NodeId node : nodes) flags[node] = 1;
  return flags;
}

}  // namespace k2ga

#include "server/graph/graph.h"

#include <algorithm>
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
  for (const auto [source, target] : edges) {
    meter.Spend(4);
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
  }
  repeats_dropped_ = (offsets_.back() - kept) / 2;
  offsets_.back() = kept;
  neighbours_.resize(kept);
  neighbours_.shrink_to_fit();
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

#include "server/graph/links.h"

#include <algorithm>

namespace k2ga {

Links::Links(const Graph& graph, Meter& meter) : first_{0} {
  edges_.reserve(graph.edge_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(2 + graph.Degree(node));
    for (const NodeId neighbour : graph.Neighbours(node)) {
      if (neighbour > node) edges_.push_back({node, neighbour});
    }
    first_.push_back(static_cast<int32_t>(edges_.size()));
  }
}

std::optional<int32_t> Links::Find(Edge edge) const {
  const auto [low, high] = std::minmax(edge.source, edge.target);
  const auto end = edges_.begin() + first_[low + 1];
  const auto found =
      std::ranges::lower_bound(edges_.begin() + first_[low], end, high, {}, &Edge::target);
  if (found == end || found->target != high) return std::nullopt;
  return static_cast<int32_t>(found - edges_.begin());
}

}  // namespace k2ga

#pragma once

#include <span>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// The connected components that are left when some nodes are removed, counted from scratch.
struct Components {
  static constexpr int32_t kRemoved = -1;

  // For each node, its component's index in `sizes`, or kRemoved.
  std::vector<int32_t> of_node;
  std::vector<NodeId> sizes;

  [[nodiscard]] Value ConnectedPairs() const;
};

// O(n + m).
[[nodiscard]] Components FindComponents(const Graph& graph, std::span<const NodeId> removed,
                                        Meter& meter);

}  // namespace k2ga

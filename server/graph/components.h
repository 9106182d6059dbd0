#pragma once

#include <span>
#include <vector>

#include "server/graph/measure.h"

namespace k2ga {

// The connected components that are left when some nodes are removed, counted from scratch.
struct Components {
  static constexpr int32_t kRemoved = -1;

  // For each node, its component's index in `sizes`, or kRemoved.
  std::vector<int32_t> of_node;
  std::vector<Weight> sizes;
  // As Graph::own_pairs, of the nodes that are kept.
  Value own_pairs = 0;

  [[nodiscard]] Value Tally(Measure measure) const {
    return measure.Of(sizes) - measure.OwnOf(own_pairs);
  }
  [[nodiscard]] Value ConnectedPairs() const { return Tally(Measure()); }
  // For each component, how many of the nodes below `end` it holds.
  [[nodiscard]] std::vector<NodeId> Populations(NodeId end) const;
};

// O(n + m).
[[nodiscard]] Components FindComponents(const Graph& graph, std::span<const NodeId> removed,
                                        Meter& meter);

}  // namespace k2ga

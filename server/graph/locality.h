#pragma once

#include "server/graph/graph.h"

namespace k2ga {

// Whether the surroundings of some random nodes nearly all look like those in a large random graph:
// they grow fast and have next to no cycle. O(1). The sketches ask it, so its answers must not
// change.
[[nodiscard]] bool LooksRandom(const Graph& graph);

// All nodes, in an order that keeps neighbours near each other: small balls, each grown from beside
// the last. One breadth-first search would spread a community over its whole level. O(n + m).
[[nodiscard]] std::vector<NodeId> LocalOrder(const Graph& graph, Meter& meter);

}  // namespace k2ga

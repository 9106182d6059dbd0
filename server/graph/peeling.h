#pragma once

#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// Removes a node of highest remaining degree `count` times, or until no edge is left. O(n + m).
[[nodiscard]] std::vector<NodeId> RemoveByAdaptiveDegree(const Graph& graph, NodeId count,
                                                         Meter& meter);

}  // namespace k2ga

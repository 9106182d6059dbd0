#pragma once

#include <functional>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// Removes a node of highest remaining degree `count` times, or until no edge is left. Those that
// `is_spared` names stay. O(n + m).
[[nodiscard]] std::vector<NodeId> RemoveByAdaptiveDegree(
    const Graph& graph, NodeId count, Meter& meter,
    const std::function<bool(NodeId)>& is_spared = nullptr);

}  // namespace k2ga

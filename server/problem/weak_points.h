#pragma once

#include <functional>
#include <span>
#include <vector>

#include "server/problem/statistic.h"
#include "server/problem/weights.h"

namespace k2ga {

// A node or a link whose loss alone splits its component.
struct WeakPoint {
  Edge ends;       // A node is the source, with the target kNoNode.
  Amount harm;     // By how much the loss changes the objective.
  NodeId cut_off;  // The nodes that it leaves outside the piece with most nodes.
};

// All of them, the most harmful first. For supply, so is a component's only source, if any other
// node depends on it. `is_doubled` tells the edges that have a parallel one. `graph` is not
// expanded. One depth-first search, and a sort of what it finds.
[[nodiscard]] std::vector<WeakPoint> FindWeakPoints(const Graph& graph, Statistic statistic,
                                                    const NodeWeights& weights,
                                                    std::span<const NodeId> sources,
                                                    const std::function<bool(Edge)>& is_doubled,
                                                    Meter& meter);

}  // namespace k2ga

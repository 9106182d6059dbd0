#pragma once

#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// Bounds that take a pass or two over the graph.

// On the subproblem's value. An edge between kept nodes is a connected pair; a node adds at most as
// many components as it has further edges; and each connected set above a cap has to lose a node.
[[nodiscard]] Value QuickBound(const Subproblem& subproblem, Meter& meter);

// On the largest component that a budget can leave, by the last of those.
[[nodiscard]] Value LargestComponentBound(const Graph& graph, const Costs& costs, Cost budget,
                                          Meter& meter);

}  // namespace k2ga

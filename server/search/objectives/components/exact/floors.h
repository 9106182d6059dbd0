#pragma once

#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// A lower bound on the subproblem's value, in a pass or two over the graph. An edge between kept
// nodes is a connected pair; removing a node adds at most its degree less one components; and each
// connected set above a cap has to lose a node.
[[nodiscard]] Value QuickBound(const Subproblem& subproblem, Meter& meter);

// A lower bound on the largest component that a budget can leave, from disjoint connected sets.
[[nodiscard]] Value LargestComponentBound(const Graph& graph, const Costs& costs, Cost budget,
                                          Meter& meter);

}  // namespace k2ga

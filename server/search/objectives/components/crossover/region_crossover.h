#pragma once

#include <span>

#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// The region crossover. Without the nodes that both parents remove, the graph falls into regions,
// and each can take either parent's nodes; a knapsack makes the choices fit the budget or limit.
//
// Large components would join all regions into one. So it also tries setting aside the core that a
// component of one parent shares with its match in the other. Regions then affect each other a
// little through the cores' sizes, and the child is recounted.
//
// `first` must be feasible; `second` is any set of removable nodes. The child is never worse than
// `first`, and where they tie it takes from `second`. O(n + m).
[[nodiscard]] Removal CrossRegions(const Subproblem& subproblem, const Removal& first,
                                   std::span<const NodeId> second, Meter& meter);

}  // namespace k2ga

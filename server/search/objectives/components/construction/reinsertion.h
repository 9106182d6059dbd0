#pragma once

#include <span>

#include "server/runtime/random.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// Greedy reinsertion: restores the removed node that reconnects least for its cost, until the
// budget is met or for as long as the limit allows. Near-linear, because a node's cost is refreshed
// only when it comes up as the least; one that has fallen may be seen late.
[[nodiscard]] Removal RestoreGreedily(const Subproblem& subproblem, std::span<const NodeId> removed,
                                      Random& random, Meter& meter);

}  // namespace k2ga

#pragma once

#include <vector>

#include "server/problem/costs.h"

namespace k2ga {

// The nodes of highest degree for their cost, as many as the budget allows.
[[nodiscard]] std::vector<NodeId> HighestDegreeWithinBudget(const Graph& graph, const Costs& costs,
                                                            Cost budget, Meter& meter);

}  // namespace k2ga

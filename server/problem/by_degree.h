#pragma once

#include <vector>

#include "server/problem/costs.h"

namespace k2ga {

// The nodes of highest degree for their cost, as many as the budget allows.
[[nodiscard]] std::vector<NodeId> HighestDegreeWithinBudget(const Graph& graph, const Costs& costs,
                                                            Cost budget, Meter& meter);

// Each gives all the nodes that are not protected, and takes no notice of costs. O(n + m). With
// `links`, those stand for links, and a link's degree is the sum of its ends'.
[[nodiscard]] std::vector<NodeId> OrderByDegree(const Graph& graph, const Costs& costs, bool links,
                                                Meter& meter);
[[nodiscard]] std::vector<NodeId> OrderByAdaptiveDegree(const Graph& graph, const Costs& costs,
                                                        Meter& meter);

}  // namespace k2ga

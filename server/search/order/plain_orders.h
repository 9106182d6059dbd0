#pragma once

#include <optional>
#include <span>
#include <vector>

#include "server/runtime/random.h"
#include "server/search/order/curve.h"

namespace k2ga {

// Each gives all the nodes that are not protected, and takes no notice of costs. O(n + m).
[[nodiscard]] std::vector<NodeId> OrderByDegree(const OrderProblem& problem, Meter& meter);
[[nodiscard]] std::vector<NodeId> OrderByAdaptiveDegree(const OrderProblem& problem, Meter& meter);
[[nodiscard]] std::vector<NodeId> OrderAtRandom(const OrderProblem& problem, Random& random);

// Appends those of `rest` that `order` lacks.
void Extend(const Graph& graph, std::vector<NodeId>& order, std::span<const NodeId> rest);

// The order of least area, by dynamic programming over the sets of removed nodes; nothing if that
// takes more than `most`. The goal must be within reach.
[[nodiscard]] std::optional<std::vector<NodeId>> OrderExactly(const OrderProblem& problem,
                                                              Work most, Meter& meter);

}  // namespace k2ga

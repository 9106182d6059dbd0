#pragma once

#include <span>
#include <vector>

#include "server/graph/graph.h"
#include "server/runtime/random.h"

namespace k2ga {

// The inheritance step of the paper's Algorithm 3: the nodes both parents remove, and each node
// that only one removes with the given probability. SwapSearch::Repair then meets the budget.
[[nodiscard]] std::vector<NodeId> CrossBackbones(const Graph& graph, std::span<const NodeId> first,
                                                 std::span<const NodeId> second, double probability,
                                                 Random& random);

}  // namespace k2ga

#pragma once

#include <span>
#include <vector>

#include "server/runtime/random.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// The paper's Ini_nodes: those that the model finds more likely critical than not.
[[nodiscard]] std::vector<NodeId> PredictedNodes(std::span<const float> scores);

// Scores to use in place of the model's, which predict the 2 * budget nodes of highest degree.
[[nodiscard]] std::vector<float> DegreePrior(const Graph& graph, NodeId budget);

// Lines 4 to 12 of Algorithm 2: as many random predicted nodes as the budget allows, then random
// other nodes. With none predicted this is the random initialisation.
[[nodiscard]] std::vector<NodeId> DrawInitialNodes(const Subproblem& subproblem,
                                                   std::span<const NodeId> predicted,
                                                   Random& random);

}  // namespace k2ga

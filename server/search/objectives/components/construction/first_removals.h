#pragma once

#include <span>
#include <vector>

#include "server/runtime/random.h"
#include "server/search/driver/trials/trial_runner.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// The quick constructions that give an attempt its early answers and its first population.

// One or two passes over the graph: the nodes of highest degree for their cost, or under a limit
// greedy reinsertion from everything removed. Infeasible only if that misses the limit.
[[nodiscard]] Removal FirstRemoval(const Subproblem& subproblem, Random& random, Meter& meter);

// A construction that repairs the nodes that `choose` gives.
[[nodiscard]] TrialBody Repairing(const Subproblem& subproblem,
                                  std::function<std::vector<NodeId>(Meter&)> choose);

// Adaptive highest-degree removal of somewhat too many nodes, then greedy reinsertion. `count` is
// about the number of nodes that a removal has.
[[nodiscard]] std::vector<TrialBody> RemovalsByDegree(const Subproblem& subproblem, NodeId count);

// The `count` top-scored nodes, and then greedy reinsertion from twice as many.
[[nodiscard]] TrialBody RemovalsByScore(const Subproblem& subproblem, std::span<const float> scores,
                                        NodeId count);

}  // namespace k2ga

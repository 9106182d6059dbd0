#pragma once

#include <span>
#include <vector>

#include "server/search/trials/trial_runner.h"

// The quick constructions that give a solve its early answers and its first population.
namespace k2ga {

// The nodes of highest degree for their cost.
[[nodiscard]] std::vector<NodeId> HighestDegreeWithinBudget(const Subproblem& subproblem,
                                                            Meter& meter);

// One or two passes over the graph: those nodes, or under a limit
// greedy reinsertion from everything removed. Infeasible only if that misses the limit.
[[nodiscard]] Removal FirstRemoval(const Subproblem& subproblem, Random& random, Meter& meter);

// Adaptive highest-degree removal of somewhat too many nodes, then greedy reinsertion. `count` is
// about the number of nodes that a removal removes.
// The trials add their results to `found`.
[[nodiscard]] std::vector<TrialPlan> PlanRemovalsByDegree(const Subproblem& subproblem,
                                                          NodeId count,
                                                          std::vector<Removal>& found);

// Likewise from the nodes that `scores` puts first. With `as_they_are`, one trial takes no surplus.
[[nodiscard]] std::vector<TrialPlan> PlanRemovalsByScore(const Subproblem& subproblem,
                                                         std::span<const float> scores,
                                                         bool as_they_are, NodeId count,
                                                         std::vector<Removal>& found);

}  // namespace k2ga

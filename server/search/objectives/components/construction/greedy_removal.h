#pragma once

#include <vector>

#include "server/graph/cut_tree.h"
#include "server/runtime/random.h"
#include "server/search/objectives/components/construction/subproblem.h"

// Greedy constructions and repairs in near-linear time, for graphs of any size.
namespace k2ga {

// Removes the nodes that gain most for their cost, until the budget is spent, the limit is met, or
// nothing is left to gain. It needs O(log k) passes over the graph.
[[nodiscard]] Removal RemoveGreedily(const Subproblem& subproblem, std::vector<NodeId> removed,
                                     CutTree& cuts, Meter& meter);

// One pass of RemoveGreedily under a budget. Gains overlap, so it does much less well.
[[nodiscard]] Removal RemoveOneBatch(const Subproblem& subproblem, NodeId count, Meter& meter);

// Makes any set of nodes a removal that uses up its budget or limit. Protected nodes are dropped.
// Only a limit can leave the result infeasible.
[[nodiscard]] Removal Repair(const Subproblem& subproblem, std::vector<NodeId> removed,
                             CutTree& cuts, Random& random, Meter& meter);

}  // namespace k2ga

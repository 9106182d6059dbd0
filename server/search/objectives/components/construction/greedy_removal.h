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

// Adds about `count` nodes to `removed` in one pass of RemoveGreedily, as far as the budget allows.
// Gains overlap, so it does much less well unless they are few.
[[nodiscard]] std::vector<NodeId> RemoveOneBatch(const Subproblem& subproblem,
                                                 std::vector<NodeId> removed, NodeId count,
                                                 CutTree& cuts, Meter& meter);

// That, for all that `removed` leaves of the budget.
[[nodiscard]] std::vector<NodeId> SpendInOneBatch(const Subproblem& subproblem,
                                                  std::vector<NodeId> removed, CutTree& cuts,
                                                  Meter& meter);

// Makes any set of nodes a removal that uses up its budget or limit. Protected nodes are dropped.
// Only a limit can leave the result infeasible.
[[nodiscard]] Removal Repair(const Subproblem& subproblem, std::vector<NodeId> removed,
                             CutTree& cuts, Random& random, Meter& meter);

}  // namespace k2ga

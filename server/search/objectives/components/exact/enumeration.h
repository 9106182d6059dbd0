#pragma once

#include <functional>

#include "server/graph/cut_tree.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// The work of Enumerate, or more; kUnlimitedWork if it is vast.
[[nodiscard]] Work EnumerationWork(const Subproblem& subproblem, Cost budget);

// Gets a set of nodes, its cost and its tally.
using SetVisitor = std::function<void(std::span<const NodeId>, Cost, Value)>;

// Visits all sets of nodes that cost at most `budget`, some of them twice. The last node of a set
// comes from a walk for cut nodes, so k = 1 takes one pass over the graph.
void Enumerate(const Subproblem& subproblem, Cost budget, CutTree& cuts,
               const SetVisitor& visit_set, Meter& meter);

}  // namespace k2ga

#pragma once

#include "server/graph/cut_tree.h"
#include "server/search/trials/trial.h"

namespace k2ga {

// The work of Enumerate, or more; kUnlimitedWork if it is vast.
[[nodiscard]] Work EnumerationWork(const Subproblem& subproblem, Cost budget);

// Offers the trial the best of all sets of nodes that cost at most `budget`. The last node of a set
// comes from a walk for cut nodes, so k = 1 takes one pass over the graph.
void Enumerate(const Subproblem& subproblem, Cost budget, CutTree& cuts, Trial& trial);

}  // namespace k2ga

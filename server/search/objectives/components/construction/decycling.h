#pragma once

#include <vector>

#include "server/graph/cut_tree.h"
#include "server/runtime/random.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// Cheap nodes whose removal leaves no cycle, by decimation guided by belief propagation (Zhou,
// 2013; Mugisha and Zhou, 2016). It takes about `work`. Cycles of protected nodes stay.
//
// A sparse graph with few short cycles falls apart when it has become a forest, and hardly before.
// An annealer has to pay for every large part on the way there.
[[nodiscard]] std::vector<NodeId> Decycle(const Subproblem& subproblem, Work work, Random& random,
                                          Meter& meter);

// Also removes, from the leaves up, each node on which more than `cap` hang. On a forest no fewer
// nodes would do.
[[nodiscard]] std::vector<NodeId> BreakTrees(const Subproblem& subproblem,
                                             std::vector<NodeId> removed, int64_t cap,
                                             CutTree& cuts, Meter& meter);

}  // namespace k2ga

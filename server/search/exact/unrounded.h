#pragma once

#include "server/search/problem/best_solution.h"

namespace k2ga {

// Enumeration for a problem whose weights are rounded. Each set of nodes that rounding could have
// put in the wrong place is recounted from the true weights, and offered to `best`, which must hold
// a solution. True if all were, and so the best is optimal. It does nothing if there are too many
// sets for `work`, and throws Interrupted if the recounts take several times that.
[[nodiscard]] bool EnumerateUnrounded(const Graph& graph, const Problem& problem, Work work,
                                      BestSolution& best, Meter& meter);

}  // namespace k2ga

#pragma once

#include <span>

#include "server/search/driver/evolution/operator.h"
#include "server/search/objectives/components/local_search/swap_search.h"

namespace k2ga {

// The paper's Algorithm 1, until the runner is over. `scores` holds the model's probability for
// each node, or nothing for the random initialisation. `starts` join the first population. Gives
// the best value in the first population, if it was completed.
std::optional<Value> RunPaperAlgorithm(const Subproblem& subproblem, const PaperOptions& options,
                                       std::span<const float> scores,
                                       std::span<const Individual> starts, TrialRunner& runner);

}  // namespace k2ga

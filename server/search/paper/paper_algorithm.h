#pragma once

#include <span>

#include "server/search/local_search/swap_search.h"
#include "server/search/trials/trial_runner.h"

namespace k2ga {

// The defaults are the paper's Table III.
struct PaperOptions {
  int population_size = 20;
  double crossover_probability = 0.9;
  double diversity_weight = 0.6;
  SwapOptions improve;
  // Multiplies MaxIter for the first population: above 1 in the long-improvement ablation.
  int64_t first_improvement_factor = 1;
};

// The paper's Algorithm 1, until the runner is over. `scores` holds the model's probability for
// each node, or nothing for the random initialisation. `starts` join the first population.
void RunPaperAlgorithm(const Subproblem& subproblem, const PaperOptions& options,
                       std::span<const float> scores, std::span<const Removal> starts,
                       TrialRunner& runner);

}  // namespace k2ga

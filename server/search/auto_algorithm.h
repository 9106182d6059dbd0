#pragma once

#include <span>

#include "server/search/trial_runner.h"

namespace k2ga {

// The default genetic algorithm, until the runner is over. See docs/algorithms.md.
//
// `seeds` is the first population: feasible solutions, at least one. `scores` holds each node's
// probability of being critical, or nothing. Annealing runs are paced to end before `deadline`.
void RunAutoAlgorithm(const Problem& problem, std::span<const Solution> seeds,
                      std::span<const float> scores, Clock::time_point deadline,
                      TrialRunner& runner);

}  // namespace k2ga

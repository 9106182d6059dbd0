#pragma once

#include <span>

#include "server/search/operators/statistics.h"
#include "server/search/trials/trial_runner.h"

namespace k2ga {

// The default genetic algorithm, until the runner is over. See docs/algorithms.md.
//
// `founders` is the first population: feasible removals, at least one. `scores` holds each node's
// probability of being critical, or nothing. Annealing runs are paced to end before `deadline`.
std::vector<OperatorStatistics> RunAutoAlgorithm(const Subproblem& subproblem,
                                                 std::span<const Removal> founders,
                                                 std::span<const float> scores,
                                                 Clock::time_point deadline, TrialRunner& runner);

}  // namespace k2ga

#pragma once

#include <span>

#include "server/search/adaptive/folding.h"
#include "server/search/exact/prover.h"
#include "server/search/operators/episode.h"
#include "server/search/operators/statistics.h"
#include "server/search/trials/trial_runner.h"

namespace k2ga {

// The default genetic algorithm, until the runner is over. See docs/algorithms.md.
//
// `founders` is the first population: feasible removals, at least one. `scores` holds each node's
// probability of being critical, or nothing. Annealing runs are paced to end before `deadline`.
// `prover`, if given, gets the trials that it asks for.
std::vector<OperatorStatistics> RunAutoAlgorithm(const Subproblem& subproblem,
                                                 std::span<const Individual> founders,
                                                 std::span<const float> scores, Folding& folding,
                                                 Clock::time_point deadline, Prover* prover,
                                                 TrialRunner& runner);

}  // namespace k2ga

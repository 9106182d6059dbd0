#pragma once

#include <span>

#include "server/search/driver/evolution/operator.h"
#include "server/search/driver/evolution/prover.h"

namespace k2ga {

// The default genetic algorithm, until the runner is over. See docs/algorithms.md.
//
// `founders` is the first population: removals that keep to the constraint, at least one. The
// prover gets the trials that it asks for. What each operator does is added to `statistics`.
void RunPlanner(const Constraint& constraint, const Repertoire& repertoire,
                std::span<const Individual> founders, Prover& prover, TrialRunner& runner,
                std::vector<OperatorStatistics>& statistics);

}  // namespace k2ga

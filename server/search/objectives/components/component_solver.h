#pragma once

#include "server/search/driver/attempt.h"
#include "server/search/objectives/components/component_objective.h"

namespace k2ga {

// The search that puts each aim as a Subproblem, for the operators that know about components.
[[nodiscard]] std::unique_ptr<Solver> NewComponentSolver(const ComponentObjective& objective,
                                                         Driver& driver);

}  // namespace k2ga

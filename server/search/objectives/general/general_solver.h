#pragma once

#include "server/search/objectives/general/general_objective.h"

namespace k2ga {

// An operator that has the fast search of a simpler objective run now and then, at ever longer
// intervals, and goes on from its answer. Both objectives are on the same graph.
[[nodiscard]] Operator StartFromSimpler(const GeneralObjective& objective,
                                        std::shared_ptr<const Objective> simpler, Driver& driver,
                                        const Aim& aim);

}  // namespace k2ga

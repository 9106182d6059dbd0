#pragma once

#include "server/search/driver/attempt.h"
#include "server/search/objectives/components/component_objective.h"

namespace k2ga {

// For weights that are coarse in the search's units. It first searches the problem as it is, which
// settles the giant weights, and then rescaled ones, which settle the small. Each answer is
// recounted with the true weights. One attempt pursues the driver's whole goal.
[[nodiscard]] std::unique_ptr<Solver> NewRescalingSolver(const ComponentObjective& objective,
                                                         Driver& driver);

}  // namespace k2ga

#pragma once

#include <optional>

#include "server/search/objectives/components/component_objective.h"

namespace k2ga {

// A problem whose giant weights have been lowered, so that the search's units can tell the small
// ones apart.
struct RescaledProblem {
  Problem problem;
  // Whether each solution that meets the target, or is as good as the one that it was made for, has
  // the same objective in both. Then bounds and proofs carry over. Otherwise it is only a guide.
  bool equivalent;
};

// For a problem whose weights are coarse, and the best solution so far. Nothing if the weights are
// still coarse when lowered.
[[nodiscard]] std::optional<RescaledProblem> Rescale(const ComponentObjective& objective,
                                                     const Problem& problem, const Solution& best,
                                                     Meter& meter);

}  // namespace k2ga

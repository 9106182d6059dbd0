#pragma once

#include <optional>

#include "server/search/objectives/general/general_objective.h"

namespace k2ga {

// For each of the first `count` nodes, what its loss alone does. It uses all
// threads, and gives nothing if the first counts show that a thread would need more than `work`.
[[nodiscard]] std::optional<std::vector<Harm>> SingleLosses(const GeneralObjective& objective,
                                                            NodeId count, Work work,
                                                            Executor& executor);

}  // namespace k2ga

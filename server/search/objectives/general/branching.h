#pragma once

#include "server/search/objectives/general/general_objective.h"

namespace k2ga {

// Branch and bound on which nodes are removed under a budget, with Effects::FindCeilings as the
// bound. It seeks only values of at most `useful`. It cannot pause, so each try starts anew with
// twice the work of the last, and the first with `work`.
[[nodiscard]] std::unique_ptr<Method> BranchOnCeilings(const GeneralObjective& objective,
                                                       const Costs& costs, Value useful, Work work);

}  // namespace k2ga

#pragma once

#include "server/search/objectives/general/general_objective.h"

namespace k2ga {

// Branch and bound on which nodes are removed, with Effects::FindCeilings as the bound. It cannot
// pause, so each try starts anew with twice the work of the last, and the first with `work`. `aim`
// must outlive it.
[[nodiscard]] std::unique_ptr<Method> BranchOnCeilings(const GeneralObjective& objective,
                                                       const Costs& costs, const Aim& aim,
                                                       Work work);

}  // namespace k2ga

#pragma once

#include <memory>

#include "server/search/driver/evolution/method.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// Solves each component apart, for every budget at once, and then shares the budget out: a tree by
// dynamic programming, and a component that takes up to `enumeration_work` by enumeration. For any
// measure. Null unless every component is one of the two. It stops where it would hold more than
// `room` bytes.
[[nodiscard]] std::unique_ptr<Method> SolveByFrontiers(const Subproblem& subproblem, Cost budget,
                                                       Work enumeration_work, int64_t room,
                                                       Meter& meter);

}  // namespace k2ga

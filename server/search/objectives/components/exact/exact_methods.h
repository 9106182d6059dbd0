#pragma once

#include "server/search/driver/evolution/prover.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// Chooses the methods that can bound this subproblem: see docs/bounds.md. A component is enumerated
// if that takes no more than `enumeration_work`. Frontiers and linear programs may hold `room`
// bytes together. Empty where rounded weights leave nothing to prove.
[[nodiscard]] Prover::Preparer ExactMethods(const Subproblem& subproblem, Work enumeration_work,
                                            int64_t room);

}  // namespace k2ga

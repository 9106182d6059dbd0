#pragma once

#include <memory>

#include "server/search/driver/evolution/method.h"
#include "server/search/objectives/components/exact/kernel.h"

namespace k2ga {

// Branch and cut on the kernel's PathModel. Several steps may run at once, each on its own branch.
// Null if `best` leaves so many pairs that the model would be too large. It stops where it would
// hold more than `room` bytes.
[[nodiscard]] std::unique_ptr<Method> BranchAndCut(const Subproblem& subproblem,
                                                   const Kernel& kernel, const Removal& best,
                                                   int64_t room, Meter& meter);

}  // namespace k2ga

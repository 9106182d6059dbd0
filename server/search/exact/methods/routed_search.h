#pragma once

#include <memory>

#include "server/search/exact/kernel.h"
#include "server/search/exact/method.h"

namespace k2ga {

// Bounds a kernel by Routing. Where only a few nodes can be afforded, it then branches on them, the
// most loaded first, and leaves out each set whose loads cannot take off enough.
//
// `best` tells how far routes will reach. Null if a round would take too long.
[[nodiscard]] std::unique_ptr<Method> SearchByRoutes(const Subproblem& subproblem,
                                                     const Kernel& kernel, const Removal& best,
                                                     Meter& meter);

}  // namespace k2ga

#pragma once

#include <memory>

#include "server/search/driver/evolution/method.h"
#include "server/search/objectives/components/exact/kernel.h"

namespace k2ga {

// Bounds a kernel by Routing. Where only a few nodes can be afforded, it then branches on them, the
// highest ceiling first, and leaves out each set whose ceilings sum to too little to beat `best`.
//
// `best` tells how far routes will reach. Null if a round would take too long.
[[nodiscard]] std::unique_ptr<Method> SearchByRoutes(const Subproblem& subproblem,
                                                     const Kernel& kernel, const Removal& best,
                                                     Meter& meter);

}  // namespace k2ga

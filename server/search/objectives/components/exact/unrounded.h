#pragma once

#include "server/search/driver/driver.h"
#include "server/search/objectives/components/component_objective.h"

namespace k2ga {

// Enumeration for a problem whose weights are rounded. Each set of nodes that rounding could have
// put in the wrong place is recounted from the true weights, and offered to the driver, which must
// hold a solution. If all were, the best is proven. It does nothing if there are too many sets for
// `work`, and gives up if the recounts take twice that. Gives the work that it did.
Work EnumerateUnrounded(const ComponentObjective& objective, Work work, Driver& driver);

}  // namespace k2ga

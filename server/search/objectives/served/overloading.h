#pragma once

#include "server/search/objectives/served/served_objective.h"

namespace k2ga {

// Finds links that shed load only together, which no single exchange does. It puts a few choices
// back, and then takes out what carries much, whether that sheds anything or not, and again what
// carries much after that. The first two arguments must outlive it.
[[nodiscard]] Operator Overloading(const ServedObjective& objective, const Costs& costs,
                                   Cost budget);

}  // namespace k2ga

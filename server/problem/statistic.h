#pragma once

#include "server/graph/components.h"

namespace k2ga {

// A figure that follows from the components that a removal leaves: the three measures of the
// paper's Table I, and the weight that reaches a source.
enum class Statistic : uint8_t { kPairs, kLargestComponent, kComponents, kSupplied };

// How many weights are multiplied in one of its terms.
[[nodiscard]] constexpr int DegreeOf(Statistic statistic) {
  switch (statistic) {
    case Statistic::kPairs:
      return 2;
    case Statistic::kLargestComponent:
    case Statistic::kSupplied:
      return 1;
    case Statistic::kComponents:
      return 0;
  }
  Unreachable();
}

}  // namespace k2ga

#pragma once

#include "k2ga/v1/solve.pb.h"

namespace k2ga {

// All that a client has to know about an objective.
struct ObjectiveTraits {
  const char* title;  // For people.
  bool maximised;
  bool counts_pairs;  // Otherwise a percentage of it is one of the nodes.
};

[[nodiscard]] constexpr ObjectiveTraits TraitsOf(v1::Objective objective) {
  switch (objective) {
    case v1::OBJECTIVE_UNSPECIFIED:
    case v1::OBJECTIVE_PAIRS:
      return {"connected pairs", false, true};
    case v1::OBJECTIVE_LARGEST_COMPONENT:
      return {"largest component", false, false};
    case v1::OBJECTIVE_COMPONENTS:
      return {"components", true, false};
    case v1::Objective_INT_MIN_SENTINEL_DO_NOT_USE_:
    case v1::Objective_INT_MAX_SENTINEL_DO_NOT_USE_:
      break;
  }
  // A newer server may name one that this client has never heard of.
  return {"objective", false, false};
}

}  // namespace k2ga

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/unreachable.h"
#include "server/graph/components.h"
#include "server/search/problem/costs.h"

namespace k2ga {

// The three measures of the paper's Table I.
enum class Objective : uint8_t { kPairs, kLargestComponent, kComponents };

// One of the six problem forms, in the caller's terms.
struct Problem {
  Objective objective = Objective::kPairs;
  Costs costs;
  // The best objective within this budget is sought...
  Cost budget = 0;
  // ...or, if this is set, the least cost that brings the objective to this value or better.
  std::optional<Value> target;
};

// Nodes to remove, with their exact objective and cost.
struct Solution {
  std::vector<NodeId> nodes;
  Value objective = 0;
  Cost cost = 0;
  double amount = 0;  // The cost in the caller's numbers.
};

[[nodiscard]] Value ObjectiveOf(Objective objective, const Components& components);

// More components are better; of the other two, less is.
[[nodiscard]] constexpr bool AtLeastAsGood(Objective objective, Value value, Value other) {
  switch (objective) {
    case Objective::kPairs:
    case Objective::kLargestComponent:
      return value <= other;
    case Objective::kComponents:
      return value >= other;
  }
  Unreachable();
}

// For each removed node, how much worse the objective would be if it alone were put back.
[[nodiscard]] std::vector<Value> Impacts(const Graph& graph, Objective objective,
                                         const Components& components,
                                         std::span<const NodeId> removed, Meter& meter);

}  // namespace k2ga

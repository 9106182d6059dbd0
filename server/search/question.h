#pragma once

#include <optional>
#include <span>
#include <vector>

#include "server/graph/components.h"
#include "server/search/costs.h"

namespace k2ga {

// The three measures of the paper's Table I.
enum class Criterion : uint8_t { kPairs, kLargestComponent, kComponents };

// One of the six problem forms, in the caller's terms.
struct Question {
  Criterion criterion = Criterion::kPairs;
  Costs costs;
  // The best objective within this budget is sought...
  Cost budget = 0;
  // ...or, if this is set, the least cost that brings the objective to this value or better.
  std::optional<Objective> target;
};

// Nodes to remove, with their exact objective and cost.
struct Answer {
  std::vector<NodeId> nodes;
  Objective objective = 0;
  Cost cost = 0;
};

[[nodiscard]] Objective ObjectiveOf(Criterion criterion, const Components& components);

// More components are better; of the other two, less is.
[[nodiscard]] constexpr bool AtLeastAsGood(Criterion criterion, Objective value, Objective other) {
  return criterion == Criterion::kComponents ? value >= other : value <= other;
}

// For each removed node, how much worse the objective would be if it alone were put back.
[[nodiscard]] std::vector<Objective> Impacts(const Graph& graph, Criterion criterion,
                                             const Components& components,
                                             std::span<const NodeId> removed, Meter& meter);

}  // namespace k2ga

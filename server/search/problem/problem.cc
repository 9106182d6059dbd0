#include "server/search/problem/problem.h"

#include <algorithm>
#include <cmath>

namespace k2ga {

OrderGoal OrderGoal::Of(Objective objective, NodeId nodes, double until) {
  const Value whole = std::max<Value>(1, objective == Objective::kPairs ? Pairs(nodes) : nodes);
  // A tenth of 30 must not come out above 3.
  const Amount limit = static_cast<Amount>(whole) * until * (1 - 1e-15L);
  return {whole, std::max<Value>(0, static_cast<Value>(std::ceil(limit)) - 1)};
}

Value Problem::ToUnits(Amount figure) const {
  return weights.ToUnits(objective == Objective::kComponents ? std::ceil(figure) : figure,
                         DegreeOf(objective));
}

Measure MeasureOf(Objective objective, const Graph& graph) {
  switch (objective) {
    case Objective::kPairs:
    case Objective::kLargestComponent:
      return {};
    case Objective::kComponents:
      return Measure::Components();
    case Objective::kSupplied:
      // The hub has one unit more than the rest.
      return Measure::Supply(graph.total_weight() / 2 + 1);
  }
  Unreachable();
}

Value ObjectiveOf(Objective objective, const Graph& graph, const Components& components) {
  switch (objective) {
    case Objective::kPairs:
    case Objective::kSupplied:
      return components.Tally(MeasureOf(objective, graph));
    case Objective::kComponents:
      return std::ssize(components.sizes);
    case Objective::kLargestComponent:
      return components.sizes.empty() ? 0 : std::ranges::max(components.sizes);
  }
  Unreachable();
}

}  // namespace k2ga

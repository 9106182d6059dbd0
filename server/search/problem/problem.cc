#include "server/search/problem/problem.h"

#include <algorithm>
#include <cmath>

namespace k2ga {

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

#include "server/search/problem/problem.h"

#include <algorithm>
#include <utility>

namespace k2ga {

Value ObjectiveOf(Objective objective, const Components& components) {
  switch (objective) {
    case Objective::kPairs:
      return components.ConnectedPairs();
    case Objective::kComponents:
      return std::ssize(components.sizes);
    case Objective::kLargestComponent:
      return components.sizes.empty() ? 0 : std::ranges::max(components.sizes);
  }
  Unreachable();
}

std::vector<Value> Impacts(const Graph& graph, Objective objective, const Components& components,
                           std::span<const NodeId> removed, Meter& meter) {
  const Value value = ObjectiveOf(objective, components);
  std::vector<NodeId> counted_for(components.sizes.size(), kNoNode);
  std::vector<Value> impacts;
  impacts.reserve(removed.size());
  for (const NodeId node : removed) {
    meter.Spend(1 + graph.Degree(node));
    int64_t joined = 1;
    int64_t parts = 0;
    Value pairs = 0;
    for (const NodeId neighbour : graph.Neighbours(node)) {
      const int32_t index = components.of_node[neighbour];
      if (index == Components::kRemoved || std::exchange(counted_for[index], node) == node)
        continue;
      pairs += joined * components.sizes[index];
      joined += components.sizes[index];
      ++parts;
    }
    switch (objective) {
      case Objective::kPairs:
        impacts.push_back(pairs);
        break;
      case Objective::kComponents:
        impacts.push_back(parts - 1);
        break;
      case Objective::kLargestComponent:
        impacts.push_back(std::max<Value>(0, joined - value));
        break;
    }
  }
  return impacts;
}

}  // namespace k2ga

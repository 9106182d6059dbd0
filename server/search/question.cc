#include "server/search/question.h"

#include <algorithm>
#include <utility>

namespace k2ga {

Objective ObjectiveOf(Criterion criterion, const Components& components) {
  if (criterion == Criterion::kPairs) return components.ConnectedPairs();
  if (criterion == Criterion::kComponents) return std::ssize(components.sizes);
  return components.sizes.empty() ? 0 : std::ranges::max(components.sizes);
}

std::vector<Objective> Impacts(const Graph& graph, Criterion criterion,
                               const Components& components, std::span<const NodeId> removed,
                               Meter& meter) {
  const Objective objective = ObjectiveOf(criterion, components);
  std::vector<NodeId> counted_for(components.sizes.size(), kNoNode);
  std::vector<Objective> impacts;
  impacts.reserve(removed.size());
  for (const NodeId node : removed) {
    meter.Spend(1 + graph.Degree(node));
    int64_t joined = 1;
    int64_t parts = 0;
    Objective pairs = 0;
    for (const NodeId neighbour : graph.Neighbours(node)) {
      const int32_t index = components.of_node[neighbour];
      if (index == Components::kRemoved || std::exchange(counted_for[index], node) == node)
        continue;
      pairs += joined * components.sizes[index];
      joined += components.sizes[index];
      ++parts;
    }
    if (criterion == Criterion::kPairs) {
      impacts.push_back(pairs);
    } else if (criterion == Criterion::kComponents) {
      impacts.push_back(parts - 1);
    } else {
      impacts.push_back(std::max<Objective>(0, joined - objective));
    }
  }
  return impacts;
}

}  // namespace k2ga

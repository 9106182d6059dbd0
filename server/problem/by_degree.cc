#include "server/problem/by_degree.h"

#include <algorithm>

#include "server/graph/peeling.h"

namespace k2ga {

std::vector<NodeId> HighestDegreeWithinBudget(const Graph& graph, const Costs& costs, Cost budget,
                                              Meter& meter) {
  if (costs.uniform()) return HighestScored(Degrees(graph), static_cast<NodeId>(budget));
  std::vector<NodeId> nodes = costs.Removable();
  std::ranges::stable_sort(nodes, {}, [&](NodeId node) {
    meter.Spend(1);
    return static_cast<double>(costs.Of(node)) / (graph.Degree(node) + 1e-3);
  });
  costs.KeepAffordable(nodes, budget);
  return nodes;
}

}  // namespace k2ga

#include "server/problem/by_degree.h"

#include <algorithm>
#include <numeric>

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

std::vector<NodeId> OrderByDegree(const Graph& graph, const Costs& costs, bool links,
                                  Meter& meter) {
  const auto degree = [&](NodeId node) {
    const std::span<const NodeId> ends = graph.Neighbours(node);
    return links ? graph.Degree(ends[0]) + graph.Degree(ends[1]) : graph.Degree(node);
  };
  meter.Spend(4 * Work{graph.node_count()});
  const std::vector<NodeId> nodes = costs.Removable();
  std::vector<NodeId> places(2 * int64_t{graph.max_degree()} + 1);
  for (const NodeId node : nodes) ++places[degree(node)];
  std::exclusive_scan(places.rbegin(), places.rend(), places.rbegin(), 0);
  std::vector<NodeId> order(nodes.size());
  for (const NodeId node : nodes) order[places[degree(node)]++] = node;
  return order;
}

std::vector<NodeId> OrderByAdaptiveDegree(const Graph& graph, const Costs& costs, Meter& meter) {
  std::vector<NodeId> order = RemoveByAdaptiveDegree(
      graph, graph.node_count(), meter, [&](NodeId node) { return costs.IsProtected(node); });
  const std::vector<uint8_t> taken = Flags(graph, order);
  std::ranges::copy_if(costs.Removable(), std::back_inserter(order),
                       [&](NodeId node) { return taken[node] == 0; });
  return order;
}

}  // namespace k2ga

#include "server/search/objectives/components/holding/depth.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace k2ga {

std::vector<float> Depths(const Subproblem& subproblem, std::span<const NodeId> removed,
                          double price, Meter& meter) {
  constexpr double kFree = 1e-6;  // In nodes of mean cost. It keeps every cost above zero.
  const Graph& graph = subproblem.graph;
  const auto cost_of = [&](NodeId node) {
    return kFree + static_cast<double>(subproblem.costs.Of(node)) / subproblem.costs.mean();
  };
  const Components parts = FindComponents(graph, removed, meter);
  std::vector<double> evicting(parts.sizes.size(), 0);
  std::vector<int32_t> adjacent;
  std::vector<float> depths;
  for (const NodeId node : removed) {
    meter.Spend(20 + 2 * Work{graph.Degree(node)});
    adjacent.clear();
    for (const NodeId neighbour : graph.Neighbours(node)) {
      const int32_t part = parts.of_node[neighbour];
      if (part == Components::kRemoved) continue;
      if (evicting[part] == 0) adjacent.push_back(part);
      evicting[part] += cost_of(neighbour);
    }
    // The part that is dearest to evict from comes first, and the node joins that one.
    if (!adjacent.empty()) {
      std::iter_swap(adjacent.begin(), std::ranges::max_element(adjacent, {}, [&](int32_t part) {
                       return evicting[part];
                     }));
    }
    double joined = 0;
    double rise = 0;
    for (const int32_t part : adjacent) {
      const double merging = joined * parts.sizes[part] / price;
      if (merging < evicting[part]) joined += parts.sizes[part];
      rise += std::min(merging, std::exchange(evicting[part], 0));
    }
    depths.push_back(static_cast<float>(rise / cost_of(node)));
  }
  return depths;
}

Remainder::Holding HoldSurest(const Subproblem& subproblem, std::span<const NodeId> removed,
                              std::span<const float> sureness, double least) {
  std::vector<size_t> order(removed.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t i) { return std::pair(-sureness[i], i); });
  Remainder::Holding holding;
  const Costs& costs = subproblem.costs;
  Cost spare = subproblem.budget - subproblem.budget / 10;
  for (const size_t i : order) {
    const bool held = sureness[i] > least && costs.Of(removed[i]) < spare;
    spare -= held ? costs.Of(removed[i]) : 0;
    (held ? holding.held : holding.loose).push_back(removed[i]);
  }
  return holding;
}

}  // namespace k2ga

#include "server/search/objectives/components/annealing/borders.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace k2ga {
namespace {

// The node as a border of its own, the lower part first, if it touches exactly two parts.
std::optional<Border> BorderAt(const Subproblem& subproblem, NodeId node,
                               std::span<const int32_t> part_of, Meter& meter) {
  Border border{kNoNode, kNoNode, 1, subproblem.costs.Of(node), subproblem.graph.WeightOf(node)};
  int32_t first = 0;
  int32_t second = 0;
  for (const NodeId neighbour : subproblem.graph.Neighbours(node)) {
    meter.Spend(1);
    const int32_t part = part_of[neighbour];
    if (part == 0 || part == first || part == second) continue;
    if (second != 0) return std::nullopt;
    (first == 0 ? border.in_first : border.in_second) = neighbour;
    (first == 0 ? first : second) = part;
  }
  if (second == 0) return std::nullopt;
  if (first > second) std::swap(border.in_first, border.in_second);
  return border;
}

}  // namespace

std::vector<Border> FindBorders(const Subproblem& subproblem, std::span<const NodeId> removed,
                                std::span<const int32_t> part_of, Meter& meter) {
  std::vector<std::pair<int64_t, Border>> singles;  // Borders of one node, keyed by their parts.
  for (const NodeId node : removed) {
    const std::optional<Border> border = BorderAt(subproblem, node, part_of, meter);
    if (!border) continue;
    meter.Spend(20);
    singles.emplace_back(int64_t{part_of[border->in_first]} << 32 | part_of[border->in_second],
                         *border);
  }
  std::ranges::stable_sort(singles, {}, &std::pair<int64_t, Border>::first);
  std::vector<Border> borders;
  for (size_t i = 0; i < singles.size();) {
    auto [parts, border] = singles[i];
    while (++i < singles.size() && singles[i].first == parts) {
      ++border.nodes;
      border.cost += singles[i].second.cost;
      border.weight += singles[i].second.weight;
    }
    if (border.nodes > 1) borders.push_back(border);
  }
  return borders;
}

}  // namespace k2ga

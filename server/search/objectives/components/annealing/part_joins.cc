#include "server/search/objectives/components/annealing/part_joins.h"

#include <algorithm>

namespace k2ga {

std::vector<PartJoin> ListPartJoins(const Subproblem& subproblem, std::span<const NodeId> removed,
                                    std::span<const int32_t> part_of, std::span<const Weight> sizes,
                                    double price, Meter& meter) {
  const Measure measure = subproblem.measure;
  const auto size_at = [&](NodeId node) { return int64_t{sizes[part_of[node]]}; };
  std::vector<std::pair<int64_t, PartJoin>> singles;  // One for each node, keyed by its two parts.
  std::vector<NodeId> beside;                         // One neighbour in each part.
  for (const NodeId node : removed) {
    constexpr size_t kMostParts = 6;  // A node between more is not freed by one join.
    beside.clear();
    for (const NodeId neighbour : subproblem.graph.Neighbours(node)) {
      const auto is_with = [&](NodeId other) { return part_of[other] == part_of[neighbour]; };
      if (part_of[neighbour] == 0 || std::ranges::any_of(beside, is_with)) continue;
      beside.push_back(neighbour);
      if (beside.size() > kMostParts) break;
    }
    meter.Spend(30 + subproblem.graph.Degree(node));
    if (beside.size() < 2 || beside.size() > kMostParts) continue;
    std::ranges::sort(beside, {}, [&](NodeId at) { return std::pair(-size_at(at), part_of[at]); });
    const int64_t both = size_at(beside[0]) + size_at(beside[1]);
    const Weight weight = subproblem.graph.WeightOf(node);
    int64_t all = both + weight;
    Value before = measure.Of(both) + measure.Own(weight);
    for (const NodeId at : std::span(beside).subspan(2)) {
      all += size_at(at);
      before += measure.Of(size_at(at));
    }
    const auto rise = static_cast<double>(measure.Of(all) - before);
    const double cost = static_cast<double>(subproblem.costs.Of(node)) / subproblem.costs.mean();
    if (rise >= cost * price || cost == 0) continue;
    singles.push_back({int64_t{part_of[beside[0]]} << 32 | part_of[beside[1]],
                       {part_of[beside[0]], part_of[beside[1]], beside[1], cost, rise}});
  }
  std::ranges::stable_sort(singles, {}, &std::pair<int64_t, PartJoin>::first);
  std::vector<PartJoin> joins;
  for (size_t i = 0; i < singles.size();) {
    auto [parts, join] = singles[i];
    const size_t first = i;
    while (++i < singles.size() && singles[i].first == parts) {
      join.freed += singles[i].second.freed;
      join.rate += singles[i].second.rate;
    }
    join.first_size = sizes[join.first];
    join.second_size = sizes[join.second];
    join.rate += static_cast<double>(measure.OfJoining(join.first_size, join.second_size));
    join.rate /= join.freed;
    if (i > first + 1) joins.push_back(join);
  }
  std::ranges::stable_sort(joins, {}, &PartJoin::rate);
  return joins;
}

}  // namespace k2ga

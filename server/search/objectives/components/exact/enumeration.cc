#include "server/search/objectives/components/exact/enumeration.h"

#include <algorithm>

namespace k2ga {
namespace {

// Visits `chosen`, and `chosen` with each further node that the budget allows.
void VisitExtensions(const Subproblem& subproblem, Cost budget, std::vector<NodeId>& chosen,
                     std::vector<std::pair<NodeId, Value>>& gains, CutTree& cuts,
                     const SetVisitor& visit_set, Meter& meter) {
  cuts.Reset(chosen);
  gains.clear();
  Value tally = 0;
  for (NodeId root = 0; root < subproblem.graph.node_count(); ++root) {
    if (!cuts.IsOpen(root)) continue;
    const std::span<const CutTree::Visit> walk = cuts.Walk(root, meter);
    tally += subproblem.measure.Of(walk[0].subtree);
    for (const CutTree::Visit& visit : walk) {
      const Weight weight = subproblem.graph.WeightOf(visit.node);
      tally -= subproblem.measure.Own(weight);
      gains.emplace_back(visit.node, visit.Gain(walk[0].subtree, subproblem.measure, weight));
    }
  }
  const Cost cost = subproblem.costs.Of(chosen);
  visit_set(chosen, cost, tally);
  for (const auto& [node, gain] : gains) {
    const Cost total = cost + subproblem.costs.Of(node);
    if (total > budget) continue;
    chosen.push_back(node);
    visit_set(chosen, total, tally - gain);
    chosen.pop_back();
  }
}

// The most nodes that the budget buys, counted only up to a size that is hopeless to enumerate.
NodeId MostNodesWithin(const Subproblem& subproblem, Cost budget) {
  constexpr int64_t kHopeless = 100;
  if (subproblem.costs.uniform()) return static_cast<NodeId>(budget);
  std::vector<Cost> costs;
  for (const NodeId node : subproblem.costs.Removable()) costs.push_back(subproblem.costs.Of(node));
  const int64_t most = std::min(kHopeless, std::ssize(costs));
  std::ranges::partial_sort(costs, costs.begin() + most);
  NodeId count = 0;
  while (count < most && costs[count] <= budget) budget -= costs[count++];
  return count;
}

}  // namespace

Work EnumerationWork(const Subproblem& subproblem, Cost budget) {
  const auto removable = static_cast<double>(subproblem.costs.Removable().size());
  const NodeId most = MostNodesWithin(subproblem, budget);
  auto sets = static_cast<double>(CutTree::PassWork(subproblem.graph));
  double work = sets;
  for (NodeId size = 1; size < most; ++size) {
    sets *= (removable - size + 1) / size;
    work += sets;
    if (work >= static_cast<double>(kUnlimitedWork)) return kUnlimitedWork;
  }
  return static_cast<Work>(work);
}

void Enumerate(const Subproblem& subproblem, Cost budget, CutTree& cuts,
               const SetVisitor& visit_set, Meter& meter) {
  const std::vector<NodeId> removable = subproblem.costs.Removable();
  const NodeId most = MostNodesWithin(subproblem, budget);
  std::vector<std::pair<NodeId, Value>> gains;
  std::vector<NodeId> chosen;
  std::vector<size_t> positions;  // Of the chosen nodes among the removable ones, ascending.
  VisitExtensions(subproblem, budget, chosen, gains, cuts, visit_set, meter);
  for (size_t next = 0; next < removable.size() || !chosen.empty(); ++next) {
    if (next >= removable.size() || std::ssize(chosen) + 1 >= most) {
      if (chosen.empty()) return;
      next = positions.back();
      positions.pop_back();
      chosen.pop_back();
    } else if (subproblem.costs.Of(chosen) + subproblem.costs.Of(removable[next]) <= budget) {
      positions.push_back(next);
      chosen.push_back(removable[next]);
      VisitExtensions(subproblem, budget, chosen, gains, cuts, visit_set, meter);
    }
  }
}

}  // namespace k2ga

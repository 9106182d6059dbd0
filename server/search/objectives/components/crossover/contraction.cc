#include "server/search/objectives/components/crossover/contraction.h"

#include <algorithm>

#include "server/graph/components.h"

namespace k2ga {

Contraction::Contraction(const Subproblem& subproblem, std::span<const NodeId> fixed,
                         std::span<const NodeId> candidates, Meter& meter)
    : fixed_(fixed.begin(), fixed.end()), candidates_(candidates.begin(), candidates.end()) {
  std::ranges::sort(candidates_);
  std::vector<Weight> weights;
  for (const NodeId node : candidates_) weights.push_back(subproblem.graph.WeightOf(node));
  std::vector<NodeId> absent = fixed_;
  absent.insert(absent.end(), candidates.begin(), candidates.end());
  const Components groups = FindComponents(subproblem.graph, absent, meter);
  std::vector<NodeId> number(subproblem.graph.node_count(), kNoNode);
  for (NodeId i = 0; i < std::ssize(candidates_); ++i) number[candidates_[i]] = i;

  // Only groups beside a candidate become nodes. The others' tally is a constant.
  Value constant = groups.Tally(subproblem.measure);
  std::vector<NodeId> group_number(groups.sizes.size(), kNoNode);
  std::vector<Edge> edges;
  for (const NodeId node : candidates_) {
    meter.Spend(1 + subproblem.graph.Degree(node));
    for (const NodeId neighbour : subproblem.graph.Neighbours(node)) {
      const int32_t group = groups.of_node[neighbour];
      if (group == Components::kRemoved) {
        if (number[neighbour] > number[node]) edges.push_back({number[node], number[neighbour]});
        continue;
      }
      if (group_number[group] == kNoNode) {
        group_number[group] = static_cast<NodeId>(weights.size());
        weights.push_back(groups.sizes[group]);
        constant -= subproblem.measure.Of(weights.back()) - subproblem.measure.Own(weights.back());
      }
      edges.push_back({number[node], group_number[group]});
    }
  }

  const auto size = static_cast<NodeId>(weights.size());
  graph_ = Graph(size, edges, meter).Weighted(std::move(weights));
  costs_ = subproblem.costs.Select(candidates_, size);
  const Cost spent = subproblem.costs.Of(fixed);
  Constraint rest{subproblem.budget - spent, subproblem.limit};
  if (rest.limit) *rest.limit -= constant;
  subproblem_.emplace(Subproblem{rest, *graph_, *costs_, subproblem.measure});
  offset_ = subproblem.Sorted(constant, spent).first;
  price_factor_ = costs_->mean() / subproblem.costs.mean();
  cuts_.emplace(*graph_, subproblem.measure);
  annealer_ = PartAnnealer::Create(*subproblem_, *cuts_);
}

PartAnnealer::Result Contraction::Anneal(std::span<const NodeId> start,
                                         const AnnealSettings& settings, RunLength length,
                                         Random& random, Meter& meter) {
  std::vector<NodeId> nodes;
  for (const NodeId node : start) {
    const auto found = std::ranges::lower_bound(candidates_, node);
    if (found == candidates_.end() || *found != node) continue;
    nodes.push_back(static_cast<NodeId>(found - candidates_.begin()));
  }
  AnnealSettings scaled = settings;
  scaled.price *= price_factor_;
  PartAnnealer::Result result = annealer_->Run(nodes, scaled, length, random, meter);
  result.last = Expand(result.last);
  result.best = Expand(result.best);
  if (result.best_bound != Removal::kNone) result.best_bound += offset_;
  result.price /= price_factor_;
  return result;
}

std::vector<NodeId> Contraction::Expand(std::span<const NodeId> nodes) const {
  std::vector<NodeId> whole = fixed_;
  for (const NodeId node : nodes) whole.push_back(candidates_[node]);
  return whole;
}

}  // namespace k2ga

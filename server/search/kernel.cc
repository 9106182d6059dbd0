#include "server/search/kernel.h"

#include <algorithm>

#include "server/graph/components.h"

namespace k2ga {

Kernel::Kernel(const Problem& problem, std::span<const NodeId> fixed,
               std::span<const NodeId> candidates, Meter& meter)
    : fixed_(fixed.begin(), fixed.end()),
      candidates_(candidates.begin(), candidates.end()),
      weights_(candidates.size(), 1) {
  std::ranges::sort(candidates_);
  std::vector<NodeId> absent = fixed_;
  absent.insert(absent.end(), candidates.begin(), candidates.end());
  const Components groups = FindComponents(problem.graph, absent, meter);
  std::vector<NodeId> number(problem.graph.node_count(), kNoNode);
  for (NodeId i = 0; i < std::ssize(candidates_); ++i) number[candidates_[i]] = i;

  // Only groups beside a candidate become nodes. The others' score is a constant.
  Objective constant = problem.measure.Of(groups.sizes);
  std::vector<NodeId> group_number(groups.sizes.size(), kNoNode);
  std::vector<Edge> edges;
  for (const NodeId node : candidates_) {
    meter.Spend(1 + problem.graph.Degree(node));
    for (const NodeId neighbour : problem.graph.Neighbours(node)) {
      const int32_t group = groups.of_node[neighbour];
      if (group == Components::kRemoved) {
        if (number[neighbour] > number[node]) edges.push_back({number[node], number[neighbour]});
        continue;
      }
      if (group_number[group] == kNoNode) {
        group_number[group] = static_cast<NodeId>(weights_.size());
        weights_.push_back(groups.sizes[group]);
        constant -= problem.measure.Of(groups.sizes[group]);
      }
      edges.push_back({number[node], group_number[group]});
    }
  }

  const auto size = static_cast<NodeId>(weights_.size());
  graph_.emplace(size, edges, meter);
  costs_ = problem.costs.Select(candidates_, size);
  const Cost spent = problem.costs.Of(fixed);
  problem_.emplace(
      Problem{*graph_, *costs_, problem.budget - spent, problem.measure, problem.limit});
  if (problem_->limit) *problem_->limit -= constant;
  offset_ = problem.limit ? spent : constant;
  price_factor_ = costs_->mean() / problem.costs.mean();
  cuts_.emplace(*graph_, problem.measure, weights_);
  annealer_ = Annealer::Create(*problem_, *cuts_);
}

Annealer::Result Kernel::Anneal(std::span<const NodeId> start, const AnnealSettings& settings,
                                AnnealLength length, Random& random, Meter& meter) {
  std::vector<NodeId> nodes;
  for (const NodeId node : start) {
    const auto found = std::ranges::lower_bound(candidates_, node);
    if (found == candidates_.end() || *found != node) continue;
    nodes.push_back(static_cast<NodeId>(found - candidates_.begin()));
  }
  AnnealSettings scaled = settings;
  scaled.price *= price_factor_;
  Annealer::Result result = annealer_->Run(nodes, scaled, length, random, meter);
  result.last = Expand(result.last);
  result.best = Expand(result.best);
  if (result.best_bound != Solution::kNone) result.best_bound += offset_;
  result.price /= price_factor_;
  return result;
}

std::vector<NodeId> Kernel::Expand(std::span<const NodeId> nodes) const {
  std::vector<NodeId> whole = fixed_;
  for (const NodeId node : nodes) whole.push_back(candidates_[node]);
  return whole;
}

}  // namespace k2ga

#include "server/search/exhaustive.h"

#include <algorithm>

namespace k2ga {
namespace {

// Offers `chosen`, and the best that one more node makes of it.
void OfferExtensions(const Problem& problem, Cost budget, std::vector<NodeId>& chosen,
                     std::vector<std::pair<NodeId, Objective>>& gains, CutTree& cuts,
                     Trial& trial) {
  cuts.Reset(chosen);
  gains.clear();
  Objective score = 0;
  for (NodeId root = 0; root < problem.graph.node_count(); ++root) {
    if (!cuts.IsOpen(root)) continue;
    const std::span<const CutTree::Visit> walk = cuts.Walk(root, trial.meter());
    score += problem.measure.Of(std::ssize(walk));
    for (const CutTree::Visit& visit : walk) {
      gains.emplace_back(visit.node, visit.Gain(std::ssize(walk), problem.measure));
    }
  }
  const Cost cost = problem.costs.Of(chosen);
  trial.Offer(chosen, problem.ObjectiveOf(score, cost), score);
  for (const auto& [node, gain] : gains) {
    const Cost total = cost + problem.costs.Of(node);
    if (total > budget) continue;
    chosen.push_back(node);
    trial.Offer(chosen, problem.ObjectiveOf(score - gain, total), score - gain);
    chosen.pop_back();
  }
}

}  // namespace

NodeId MostNodesWithin(const Problem& problem, Cost budget) {
  if (problem.costs.uniform()) return static_cast<NodeId>(budget);
  std::vector<Cost> costs;
  for (const NodeId node : problem.RemovableNodes()) costs.push_back(problem.costs.Of(node));
  std::ranges::sort(costs);
  NodeId count = 0;
  while (count < std::ssize(costs) && costs[count] <= budget) budget -= costs[count++];
  return count;
}

Work ExhaustiveWork(const Problem& problem, Cost budget) {
  const auto removable = static_cast<double>(problem.RemovableNodes().size());
  const NodeId most = MostNodesWithin(problem, budget);
  auto sets = static_cast<double>(CutTree::PassWork(problem.graph));
  double work = sets;
  for (NodeId size = 1; size < most; ++size) {
    sets *= (removable - size + 1) / size;
    work += sets;
    if (work >= static_cast<double>(kUnlimitedWork)) return kUnlimitedWork;
  }
  return static_cast<Work>(work);
}

void Exhaust(const Problem& problem, Cost budget, CutTree& cuts, Trial& trial) {
  const std::vector<NodeId> removable = problem.RemovableNodes();
  const NodeId most = MostNodesWithin(problem, budget);
  std::vector<std::pair<NodeId, Objective>> gains;
  std::vector<NodeId> chosen;
  std::vector<size_t> positions;  // Of the chosen nodes among the removable ones, ascending.
  OfferExtensions(problem, budget, chosen, gains, cuts, trial);
  for (size_t next = 0; next < removable.size() || !chosen.empty(); ++next) {
    if (next >= removable.size() || std::ssize(chosen) + 1 >= most) {
      if (chosen.empty()) return;
      next = positions.back();
      positions.pop_back();
      chosen.pop_back();
    } else if (problem.costs.Of(chosen) + problem.costs.Of(removable[next]) <= budget) {
      positions.push_back(next);
      chosen.push_back(removable[next]);
      OfferExtensions(problem, budget, chosen, gains, cuts, trial);
    }
  }
}

}  // namespace k2ga

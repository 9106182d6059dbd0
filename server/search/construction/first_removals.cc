#include "server/search/construction/first_removals.h"

#include <algorithm>
#include <queue>

#include "server/graph/components.h"
#include "server/graph/peeling.h"
#include "server/search/construction/greedy_removal.h"
#include "server/search/construction/reinsertion.h"

namespace k2ga {
namespace {

using Chooser = std::function<std::vector<NodeId>(NodeId, Meter&)>;

// Cuts off the node whose remaining links cost least, again and again, until `count` links are cut.
std::vector<NodeId> PeelByLinks(const Subproblem& subproblem, NodeId count, Meter& meter) {
  const Graph& graph = subproblem.graph;
  std::vector<double> ties(graph.node_count(), 0);
  using Entry = std::pair<double, NodeId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(10 + graph.Degree(node));
    if (graph.WeightOf(node) == 0) continue;
    for (const NodeId link : graph.Neighbours(node))
      ties[node] += static_cast<double>(subproblem.costs.Of(link));
    queue.emplace(ties[node], node);
  }
  std::vector<NodeId> links;
  std::vector<bool> done(graph.node_count());
  while (!queue.empty() && std::ssize(links) < count) {
    const NodeId node = queue.top().second;
    queue.pop();
    if (done[node]) continue;
    done[node] = true;
    for (const NodeId link : graph.Neighbours(node)) {
      meter.Spend(40);
      if (done[link]) continue;
      done[link] = true;
      links.push_back(link);
      const NodeId other = graph.Neighbours(link)[0] ^ graph.Neighbours(link)[1] ^ node;
      queue.emplace(ties[other] -= static_cast<double>(subproblem.costs.Of(link)), other);
    }
  }
  return links;
}

// One trial for each surplus: remove that multiple of `count`, then repair.
std::vector<TrialPlan> PlanRemovals(const Subproblem& subproblem, NodeId count,
                                    std::span<const double> surpluses, const Chooser& choose,
                                    std::vector<Removal>& found) {
  std::vector<TrialPlan> plans;
  for (const double surplus : surpluses) {
    const auto chosen =
        static_cast<NodeId>(std::min<double>(surplus * count, subproblem.graph.node_count()));
    plans.push_back({[&subproblem, choose, chosen](Trial& trial, Workspace& workspace) {
                       trial.Offer(Repair(subproblem, choose(chosen, trial.meter()),
                                          workspace.cuts(), trial.random(), trial.meter()));
                     },
                     [&found](const Trial& trial) {
                       if (trial.best().found()) found.push_back(trial.best());
                     }});
  }
  return plans;
}

}  // namespace

std::vector<NodeId> HighestDegreeWithinBudget(const Subproblem& subproblem, Meter& meter) {
  const Costs& costs = subproblem.costs;
  if (subproblem.links) return {};  // They all have two ends.
  if (costs.uniform()) {
    return HighestScored(Degrees(subproblem.graph), static_cast<NodeId>(subproblem.budget));
  }
  std::vector<NodeId> nodes = subproblem.RemovableNodes();
  std::ranges::stable_sort(nodes, {}, [&](NodeId node) {
    meter.Spend(1);
    return static_cast<double>(costs.Of(node)) / (subproblem.graph.Degree(node) + 1e-3);
  });
  std::vector<NodeId> chosen;
  Cost spare = subproblem.budget;
  for (const NodeId node : nodes) {
    if (costs.Of(node) > spare) continue;
    spare -= costs.Of(node);
    chosen.push_back(node);
  }
  return chosen;
}

Removal FirstRemoval(const Subproblem& subproblem, Random& random, Meter& meter) {
  if (subproblem.limit)
    return RestoreGreedily(subproblem, subproblem.RemovableNodes(), random, meter);
  const std::vector<NodeId> nodes = HighestDegreeWithinBudget(subproblem, meter);
  if (!subproblem.plain()) return RestoreGreedily(subproblem, nodes, random, meter);
  const Value pairs = FindComponents(subproblem.graph, nodes, meter).ConnectedPairs();
  if (pairs > 0) return subproblem.MakeRemoval(nodes, pairs);
  // The budget is more than enough, so the nodes that make no difference go back.
  const Subproblem fewest{subproblem.graph, subproblem.costs, 0, subproblem.measure, 0};
  return subproblem.MakeRemoval(RestoreGreedily(fewest, nodes, random, meter).nodes, 0);
}

std::vector<TrialPlan> PlanRemovalsByDegree(const Subproblem& subproblem, NodeId count,
                                            std::vector<Removal>& found) {
  const auto choose = [&subproblem, count](NodeId chosen, Meter& meter) {
    if (subproblem.links && subproblem.measure.kind() == Measure::Kind::kComponents &&
        chosen < 2 * int64_t{count})
      return PeelByLinks(subproblem, count, meter);
    // Degrees say nothing of links, so those go greedily from none removed and from all.
    if (subproblem.links)
      return chosen < 2 * int64_t{count} ? std::vector<NodeId>() : subproblem.RemovableNodes();
    return RemoveByAdaptiveDegree(subproblem.graph, chosen, meter);
  };
  // Those take dozens of passes, and come nowhere near a long cut.
  if (subproblem.HasLongCutsOfLinks(count)) return {};
  return PlanRemovals(subproblem, count, std::array{1.25, 2.5}, choose, found);
}

std::vector<TrialPlan> PlanRemovalsByScore(const Subproblem& subproblem,
                                           std::span<const float> scores, bool as_they_are,
                                           NodeId count, std::vector<Removal>& found) {
  const auto choose = [scores](NodeId chosen, Meter& /*meter*/) {
    return HighestScored(scores, chosen);
  };
  return PlanRemovals(subproblem, count, std::array{as_they_are ? 1.0 : 1.25, 2.0}, choose, found);
}

}  // namespace k2ga

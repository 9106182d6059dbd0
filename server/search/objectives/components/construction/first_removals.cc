#include "server/search/objectives/components/construction/first_removals.h"

#include <algorithm>
#include <queue>

#include "server/graph/components.h"
#include "server/graph/peeling.h"
#include "server/problem/by_degree.h"
#include "server/search/objectives/components/construction/greedy_removal.h"
#include "server/search/objectives/components/construction/reinsertion.h"

namespace k2ga {
namespace {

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

NodeId Times(double surplus, NodeId count, const Subproblem& subproblem) {
  return static_cast<NodeId>(std::min<double>(surplus * count, subproblem.graph.node_count()));
}

// Reinsertion does best from a few more nodes than it is to leave on some graphs, and from many
// more on others.
constexpr double kFewMore = 1.25;
constexpr double kManyMore = 2.5;

}  // namespace

Removal FirstRemoval(const Subproblem& subproblem, Random& random, Meter& meter) {
  if (subproblem.limit)
    return RestoreGreedily(subproblem, subproblem.costs.Removable(), random, meter);
  // Links all have two ends, so their degrees say nothing.
  const std::vector<NodeId> nodes =
      subproblem.links
          ? std::vector<NodeId>()
          : HighestDegreeWithinBudget(subproblem.graph, subproblem.costs, subproblem.budget, meter);
  if (!subproblem.plain()) return RestoreGreedily(subproblem, nodes, random, meter);
  const Value pairs = FindComponents(subproblem.graph, nodes, meter).ConnectedPairs();
  if (pairs > 0) return subproblem.MakeRemoval(nodes, pairs);
  // The budget is more than enough, so the nodes that make no difference go back.
  const Subproblem fewest{{.limit = 0}, subproblem.graph, subproblem.costs};
  return subproblem.MakeRemoval(RestoreGreedily(fewest, nodes, random, meter).nodes, 0);
}

TrialBody Repairing(const Subproblem& subproblem,
                    std::function<std::vector<NodeId>(Meter&)> choose) {
  return [&subproblem, choose = std::move(choose)](Trial& trial, Workspace& workspace) {
    trial.Offer(Repair(subproblem, choose(trial.meter()), subproblem.CutsIn(workspace),
                       trial.random(), trial.meter()));
  };
}

std::vector<TrialBody> RemovalsByDegree(const Subproblem& subproblem, NodeId count) {
  if (subproblem.links) {
    // Links go greedily from none removed, and from all.
    const auto few = [&subproblem, count](Meter& meter) {
      return subproblem.CutsLinksForComponents() ? PeelByLinks(subproblem, count, meter)
                                                 : std::vector<NodeId>();
    };
    return {Repairing(subproblem, few),
            Repairing(subproblem, [&](Meter& /*meter*/) { return subproblem.costs.Removable(); })};
  }
  const auto by_degree = [&](double surplus) {
    return Repairing(subproblem, [&subproblem, surplus, count](Meter& meter) {
      return RemoveByAdaptiveDegree(subproblem.graph, Times(surplus, count, subproblem), meter);
    });
  };
  return {by_degree(kFewMore), by_degree(kManyMore)};
}

TrialBody RemovalsByScore(const Subproblem& subproblem, std::span<const float> scores,
                          NodeId count) {
  const auto by_score = [&](double surplus) {
    return Repairing(subproblem, [scores, top = Times(surplus, count, subproblem)](
                                     Meter& /*meter*/) { return HighestScored(scores, top); });
  };
  // The model is trained to rank twice the budget.
  return [once = by_score(1), twice = by_score(2)](Trial& trial, Workspace& workspace) {
    once(trial, workspace);
    twice(trial, workspace);
  };
}

}  // namespace k2ga

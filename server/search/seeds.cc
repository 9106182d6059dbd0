#include "server/search/seeds.h"

#include <algorithm>

#include "server/graph/components.h"
#include "server/graph/peeling.h"
#include "server/search/greedy.h"
#include "server/search/restore.h"

namespace k2ga {
namespace {

using Chooser = std::function<std::vector<NodeId>(NodeId, Meter&)>;

std::vector<NodeId> HighestDegreeWithinBudget(const Problem& problem, Meter& meter) {
  const Costs& costs = problem.costs;
  if (costs.uniform()) {
    return HighestScored(Degrees(problem.graph), static_cast<NodeId>(problem.budget));
  }
  std::vector<NodeId> nodes = problem.RemovableNodes();
  std::ranges::stable_sort(nodes, {}, [&](NodeId node) {
    meter.Spend(1);
    return static_cast<double>(costs.Of(node)) / (problem.graph.Degree(node) + 1e-3);
  });
  std::vector<NodeId> chosen;
  Cost spare = problem.budget;
  for (const NodeId node : nodes) {
    if (costs.Of(node) > spare) continue;
    spare -= costs.Of(node);
    chosen.push_back(node);
  }
  return chosen;
}

// One trial for each surplus: remove that multiple of `count`, then repair.
std::vector<Solution> Seed(const Problem& problem, NodeId count, std::span<const double> surpluses,
                           const Chooser& choose, TrialRunner& runner) {
  std::vector<Solution> seeds;
  std::vector<TrialPlan> plans;
  for (const double surplus : surpluses) {
    const auto chosen =
        static_cast<NodeId>(std::min<double>(surplus * count, problem.graph.node_count()));
    plans.push_back({[&, chosen](Trial& trial, Workspace& workspace) {
                       trial.Offer(Repair(problem, choose(chosen, trial.meter()), workspace.cuts(),
                                          trial.random(), trial.meter()));
                     },
                     [&](const Trial& trial) {
                       if (trial.best().found()) seeds.push_back(trial.best());
                     }});
  }
  runner.RunAll(std::move(plans));
  return seeds;
}

}  // namespace

Solution FirstSolution(const Problem& problem, Random& random, Meter& meter) {
  if (problem.limit) return RestoreGreedily(problem, problem.RemovableNodes(), random, meter);
  const std::vector<NodeId> nodes = HighestDegreeWithinBudget(problem, meter);
  if (!problem.plain()) return RestoreGreedily(problem, nodes, random, meter);
  const Objective pairs = FindComponents(problem.graph, nodes, meter).ConnectedPairs();
  if (pairs > 0) return problem.MakeSolution(nodes, pairs);
  // The budget is more than enough, so the nodes that make no difference go back.
  const Problem fewest{problem.graph, problem.costs, 0, problem.measure, 0};
  return problem.MakeSolution(RestoreGreedily(fewest, nodes, random, meter).nodes, 0);
}

std::vector<Solution> SeedByDegree(const Problem& problem, NodeId count, TrialRunner& runner) {
  const auto choose = [&](NodeId chosen, Meter& meter) {
    return RemoveByAdaptiveDegree(problem.graph, chosen, meter);
  };
  return Seed(problem, count, std::array{1.25, 2.5}, choose, runner);
}

std::vector<Solution> SeedByScores(const Problem& problem, std::span<const float> scores,
                                   NodeId count, TrialRunner& runner) {
  const auto choose = [&](NodeId chosen, Meter& /*meter*/) {
    return HighestScored(scores, chosen);
  };
  return Seed(problem, count, std::array{1.25, 2.0}, choose, runner);
}

}  // namespace k2ga

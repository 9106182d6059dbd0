#include <gtest/gtest.h>

#include <deque>

#include "server/graph/generators.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/components/exact/lp/branch_and_cut.h"
#include "server/search/objectives/components/exact/methods/frontiers.h"
#include "server/search/search.h"
#include "tests/heap/heap.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

// Runs a method with three steps in flight until it stops, or has done plenty. Gives the most
// memory that it held.
int64_t PeakBytesOf(Method& method, const Subproblem& subproblem, Value best) {
  constexpr Work kPlenty = 200'000'000;
  Workspace workspace;
  Incumbent incumbent(std::numeric_limits<Value>::min(), {});
  InlineExecutor executor;
  const HeapWatch heap;
  std::deque<std::pair<TrialPlan, Trial>> flights;
  for (Work work = 0; work < kPlenty; flights.pop_front()) {
    while (flights.size() < 3) {
      std::optional<TrialPlan> step = method.Plan({subproblem, best}, 10'000'000);
      if (!step) break;
      auto& [plan, trial] =
          flights.emplace_back(*std::move(step), Trial(Meter(executor), 1, incumbent, false));
      plan.run(trial, workspace);
    }
    if (flights.empty()) break;
    const auto& [plan, trial] = flights.front();
    plan.absorb(trial);
    work += trial.work();
  }
  EXPECT_LE(method.bound(), best);
  return heap.peak_bytes();
}

Removal SearchBriefly(const Subproblem& subproblem) {
  InlineExecutor executor;
  const auto outcome = Search(
      {std::make_shared<ComponentObjective>(subproblem.graph), subproblem.costs,
       Budget{subproblem.budget}},
      {.limits = {20'000'000}, .enumeration_work = 0, .proving = Proving::kNone}, {}, executor);
  return subproblem.Count(outcome->best.nodes, reference::FreeMeter());
}

TEST(BranchAndCut, KeepsToItsMemory) {
  Random random(1);
  double fullest = 0;
  for (int round = 0; round < reference::Rounds(12); ++round) {
    const NodeId n = 60 << round % 4;
    const Graph graph = reference::MakeGraph(n, round % 3 == 0   ? UniformEdges(n, 2 * n, random)
                                                : round % 3 == 1 ? CliqueEdges(n, 5, 0.5, random)
                                                                 : RoadEdges(n, 0.9, random));
    const Costs costs(n);
    const Subproblem subproblem{{n / 4}, graph, costs};
    const Removal best = SearchBriefly(subproblem);
    const Kernel kernel(subproblem, subproblem.budget, reference::FreeMeter());
    const auto room = static_cast<int64_t>(random.LogUniform(2e6, 2e7));
    const auto method = BranchAndCut(subproblem, kernel, best, room, reference::FreeMeter());
    ASSERT_NE(method, nullptr) << round;
    const int64_t peak = PeakBytesOf(*method, subproblem, best.value);
    EXPECT_LE(peak, room) << round;
    fullest = std::max(fullest, static_cast<double>(peak) / static_cast<double>(room));
  }
  EXPECT_GT(fullest, 0.3) << "the room was never in danger";
}

TEST(Frontiers, KeepToTheirMemoryWhereEveryCostDiffers) {
  Random random(2);
  double fullest = 0;
  for (int round = 0; round < reference::Rounds(8); ++round) {
    // A tree, or cycles of 14 nodes.
    constexpr NodeId kNodes = 700;
    std::vector<Edge> edges = TreeEdges(kNodes, 1 + random.Below(kNodes), 0, random);
    if (round % 2 == 1) edges.clear();
    for (NodeId node = 0; round % 2 == 1 && node < kNodes; ++node)
      edges.push_back({node, node - node % 14 + (node + 1) % 14});
    const Graph graph = reference::MakeGraph(kNodes, edges);
    std::vector<double> amounts(kNodes);
    for (double& amount : amounts) amount = 1 + random.Below(100'000) / 1e5;
    const Costs costs(amounts);
    const Subproblem subproblem{{costs.ToBudget(150)}, graph, costs};
    const auto room = static_cast<int64_t>(random.LogUniform(3e5, 4e6));
    const auto method = SolveByFrontiers(subproblem, subproblem.budget, kUnlimitedWork, room,
                                         reference::FreeMeter());
    const int64_t peak = PeakBytesOf(*method, subproblem, SearchBriefly(subproblem).value);
    EXPECT_LE(peak, room) << round;
    fullest = std::max(fullest, static_cast<double>(peak) / static_cast<double>(room));
  }
  EXPECT_GT(fullest, 0.3) << "the room was never in danger";
}

}  // namespace
}  // namespace k2ga

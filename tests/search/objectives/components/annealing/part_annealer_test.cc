#include "server/search/objectives/components/annealing/part_annealer.h"

#include <gtest/gtest.h>

#include <set>

#include "server/search/objectives/components/annealing/borders.h"
#include "server/search/objectives/components/construction/greedy_removal.h"
#include "server/search/objectives/components/crossover/region_crossover.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::ConnectedPairs;
using reference::FreeMeter;
using reference::MakeGraph;
using reference::RandomGraph;
using reference::RandomNodes;

TEST(AnnealingAndRepair, GiveExactFeasibleSolutionsOnRandomGraphs) {
  Random random(9);
  for (int round = 0; round < 150; ++round) {
    const Graph graph =
        reference::RandomlyWeighted(RandomGraph(10, 120, random), round % 2 * 30, random);
    const Costs costs(graph.node_count());
    const Subproblem subproblem{{1 + random.Below(graph.node_count() / 3)}, graph, costs};
    const auto check = [&](const Removal& removal) {
      ASSERT_LE(std::ssize(removal.nodes), subproblem.budget);
      ASSERT_EQ(std::set(removal.nodes.begin(), removal.nodes.end()).size(), removal.nodes.size());
      ASSERT_EQ(removal.value, ConnectedPairs(graph, removal.nodes));
    };
    Workspace workspace;
    const Removal repaired =
        Repair(subproblem, RandomNodes(graph, random.Below(graph.node_count()), random),
               subproblem.CutsIn(workspace), random, FreeMeter());
    check(repaired);

    const AnnealSettings settings{.price = random.LogUniform(1, 200), .merge_share = random.Unit()};
    const PartAnnealer::Result annealed =
        workspace.Get<PartAnnealer>(subproblem)
            .Run(AllNodes(graph), settings, {100'000}, random, FreeMeter());
    if (annealed.best_bound != Removal::kNone) {
      ASSERT_LE(std::ssize(annealed.best), subproblem.budget);
      ASSERT_GE(annealed.best_bound, ConnectedPairs(graph, annealed.best));
    }
    const Removal child = CrossRegions(subproblem, repaired, annealed.last, FreeMeter());
    check(child);
    ASSERT_LE(child.value, repaired.value);
  }
}

TEST(PartAnnealer, NeverRemovesAProtectedNodeHoweverLowThePrice) {
  Random random(10);
  std::vector<Edge> star;
  std::vector<double> amounts{Costs::kProtected};
  for (NodeId leaf = 1; leaf < 50; ++leaf) {
    star.push_back({0, leaf});
    amounts.push_back(random.Unit());
  }
  const Graph graph = MakeGraph(50, star);
  const Costs costs(amounts);
  const Subproblem subproblem{{costs.ToBudget(1)}, graph, costs};
  const PartAnnealer::Result result = Workspace()
                                          .Get<PartAnnealer>(subproblem)
                                          .Run({}, {.price = 1e-6}, {10'000}, random, FreeMeter());
  EXPECT_FALSE(result.last.empty());
  EXPECT_EQ(std::ranges::count(result.last, 0), 0);
}

TEST(PartAnnealer, LeavesTheNodesThatThePriorFavoursRemovedMoreOften) {
  // In a matching at this price, only one end of each edge is kept.
  std::vector<Edge> matching;
  for (NodeId node = 0; node < 1000; ++node) matching.push_back({node, node + 1000});
  const Graph graph = MakeGraph(2000, matching);
  const Costs costs(2000);
  const Subproblem subproblem{{10}, graph, costs};
  std::vector<float> scores(2000, 0);
  std::fill_n(scores.begin(), 1000, 1);
  Workspace workspace;
  workspace.Get<PartAnnealer>(subproblem).SetPrior(scores);
  Random random(12);
  const PartAnnealer::Result result =
      workspace.Get<PartAnnealer>(subproblem)
          .Run(AllNodes(graph), {.price = 0.5, .start_temperature = 0.01}, {1}, random,
               FreeMeter());
  const auto favoured = std::ranges::count_if(result.last, [](NodeId node) { return node < 1000; });
  EXPECT_GT(5 * favoured, 3 * std::ssize(result.last));
}

TEST(Borders, AreTheRemovedNodesBetweenExactlyTwoParts) {
  // Nodes 0 to 2 are parts. Nodes 3 and 4 lie between the first two, 5 touches all three, 6 is
  // alone between the last two, and 7 touches one.
  const Graph graph = MakeGraph(
      8, {{3, 0}, {3, 1}, {4, 0}, {4, 1}, {3, 4}, {5, 0}, {5, 1}, {5, 2}, {6, 1}, {6, 2}, {7, 0}});
  const Costs costs(std::vector<double>{1, 1, 1, 2, 5, 1, 1, 1});
  const std::vector<Border> borders = FindBorders({{}, graph, costs}, std::vector{3, 5, 6, 4, 7},
                                                  std::vector{9, 4, 2, 0, 0, 0, 0, 0}, FreeMeter());
  ASSERT_EQ(borders.size(), 1);
  EXPECT_EQ(std::set({borders[0].in_first, borders[0].in_second}), std::set({0, 1}));
  EXPECT_EQ(borders[0].nodes, 2);
  EXPECT_EQ(borders[0].cost, 7);
}

}  // namespace
}  // namespace k2ga

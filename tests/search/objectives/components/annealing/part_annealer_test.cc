#include "server/search/objectives/components/annealing/part_annealer.h"

#include <gtest/gtest.h>

#include <set>

#include "server/search/objectives/components/annealing/part_joins.h"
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

    const AnnealSettings settings{.price = random.LogUniform(1, 200),
                                  .merge_share = random.Unit(),
                                  .scans = round % 4 > 1,
                                  .repays = round % 8 > 3};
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
  for (const bool scans : {false, true}) {
    const PartAnnealer::Result result =
        Workspace()
            .Get<PartAnnealer>(subproblem)
            .Run({}, {.price = 1e-6, .scans = scans}, {10'000}, random, FreeMeter());
    EXPECT_FALSE(result.last.empty());
    EXPECT_EQ(std::ranges::count(result.last, 0), 0);
  }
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

TEST(PartAnnealer, RepaysAnOverdraftByTheBorderBetweenTheSmallestParts) {
  // Four cliques in a row, with three nodes between each two that touch all of both. Restoring one
  // such node alone costs far more than the price.
  const std::array<NodeId, 4> sizes{30, 10, 10, 30};
  std::vector<Edge> edges;
  std::vector<NodeId> borders;
  NodeId first = 0;
  for (const NodeId size : sizes) {
    const NodeId end = std::min(first + size + 3, 89);
    for (NodeId node = first; node < first + size; ++node) {
      for (NodeId other = std::max(0, first - 3); other < end; ++other)
        edges.push_back({node, other});
    }
    for (NodeId node = first + size; node < end; ++node) borders.push_back(node);
    first = end;
  }
  const Graph graph = MakeGraph(89, edges);
  const Costs costs(89);
  const Subproblem subproblem{{6}, graph, costs};
  // The shorter run has no round but the first.
  for (const Work work : {1, 100'000}) {
    Random random(1);
    const AnnealSettings settings{.price = 40,
                                  .start_temperature = 0.05,
                                  .join_share = 3,
                                  .scans = true,
                                  .most_drift = 1,
                                  .repays = true};
    const PartAnnealer::Result result = Workspace()
                                            .Get<PartAnnealer>(subproblem)
                                            .Run(borders, settings, {work}, random, FreeMeter());
    EXPECT_EQ(result.last.size(), 6);
    EXPECT_EQ(ConnectedPairs(graph, result.last), 2 * Pairs(30) + Pairs(23));
  }
}

TEST(PartJoins, CountEachRemovedNodeForTheTwoLargestPartsBesideIt) {
  // Nodes 0 to 2 stand for parts of 20, 10 and 1. Nodes 3 and 4 lie between the first two, 5
  // touches all three, 6 is alone between the last two, and 7 touches one.
  const Graph graph = MakeGraph(
      8, {{3, 0}, {3, 1}, {4, 0}, {4, 1}, {3, 4}, {5, 0}, {5, 1}, {5, 2}, {6, 1}, {6, 2}, {7, 0}});
  const Costs costs(8);
  const auto list = [&](double price, Measure measure = {}) {
    return ListPartJoins({{}, graph, costs, measure}, std::vector{3, 5, 6, 4, 7},
                         std::vector{2, 1, 3, 0, 0, 0, 0, 0}, std::vector{0, 10, 20, 1}, price,
                         FreeMeter());
  };
  const std::vector<PartJoin> joins = list(100);
  ASSERT_EQ(joins.size(), 1);
  EXPECT_EQ(std::tuple(joins[0].first, joins[0].second, joins[0].in_second), std::tuple(2, 1, 1));
  EXPECT_EQ(joins[0].freed, 3);
  EXPECT_DOUBLE_EQ(joins[0].rate, (20 * 10 + 30 + 30 + 61) / 3.0);
  // At this price, node 5 and its third part are not worth their 61 pairs.
  EXPECT_EQ(list(50).at(0).freed, 2);
  // The join loses one component, and node 5 would lose another.
  EXPECT_EQ(list(0.9, Measure::Components()).at(0).rate, 0.5);
}

}  // namespace
}  // namespace k2ga

#include <gtest/gtest.h>

#include "server/graph/generators.h"
#include "server/search/objectives/components/crossover/backbone_crossover.h"
#include "server/search/objectives/components/crossover/contraction.h"
#include "server/search/objectives/components/crossover/knapsack.h"
#include "server/search/objectives/components/crossover/region_crossover.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::ConnectedPairs;
using reference::FreeMeter;
using reference::MakeGraph;
using reference::RandomGraph;
using reference::RandomNodes;

TEST(CrossBackbones, KeepsSharedNodesAndTakesOthersWithTheGivenProbability) {
  const Graph graph = MakeGraph(6, {});
  Random random(5);
  std::vector<int> counts(6, 0);
  for (int round = 0; round < 2000; ++round) {
    for (const NodeId node :
         CrossBackbones(graph, std::vector{0, 1, 2}, std::vector{2, 3, 0}, 0.9, random)) {
      ++counts[node];
    }
  }
  EXPECT_EQ(counts[0], 2000);
  EXPECT_EQ(counts[2], 2000);
  EXPECT_NEAR(counts[1], 1800, 60);
  EXPECT_NEAR(counts[3], 1800, 60);
  EXPECT_EQ(counts[4] + counts[5], 0);
}

TEST(Knapsack, EqualsBruteForce) {
  Random random(7);
  for (int round = 0; round < 200; ++round) {
    std::vector<KnapsackItem> items(random.Below(10));
    for (KnapsackItem& item : items) item = {1 + random.Below(9), 1 + random.Below(50)};
    const int64_t capacity = random.Below(30);
    const auto profit = [&](const auto& is_taken) {
      KnapsackItem sum{0, 0};
      for (size_t i = 0; i < items.size(); ++i) {
        if (is_taken(i)) sum = {sum.weight + items[i].weight, sum.profit + items[i].profit};
      }
      return sum.weight <= capacity ? sum.profit : -1;
    };
    int64_t best = 0;
    for (int mask = 0; mask < 1 << items.size(); ++mask) {
      best = std::max(best, profit([&](size_t i) { return (mask >> i & 1) != 0; }));
    }
    const std::vector<bool> taken = SolveKnapsack(items, capacity, FreeMeter());
    ASSERT_EQ(profit([&](size_t i) -> bool { return taken[i]; }), best);
  }
}

TEST(RegionCross, TakesTheBetterSideOfEachRegion) {
  // A path of eleven. Both parents remove its middle, and each splits one half well.
  Random random(8);
  const Graph graph = MakeGraph(11, TreeEdges(11, 1, 0, random));
  const Costs costs(11);
  const Subproblem subproblem{{3}, graph, costs};
  const Removal child = CrossRegions(subproblem, subproblem.MakeRemoval({2, 5, 6}, 8),
                                     std::vector{0, 5, 8}, FreeMeter());
  EXPECT_EQ(child.nodes, std::vector({2, 5, 8}));
  EXPECT_EQ(child.value, 4);
}

TEST(Contraction, BoundsTheWholeGraphsObjectiveAndMovesOnlyCandidates) {
  Random random(11);
  for (int round = 0; round < 60; ++round) {
    const Graph graph = RandomGraph(30, 100, random);
    const Costs costs(graph.node_count());
    const Subproblem subproblem{{8}, graph, costs};
    const std::vector<NodeId> nodes = RandomNodes(graph, 20, random);
    Contraction contraction(subproblem, std::span(nodes).first(3), std::span(nodes).subspan(3),
                            FreeMeter());
    const PartAnnealer::Result result = contraction.Anneal(
        nodes, {.price = 30, .moves_per_split = 0}, {200'000}, random, FreeMeter());
    ASSERT_NE(result.best_bound, Removal::kNone);
    ASSERT_LE(result.best.size(), 8);
    ASSERT_GE(result.best_bound, ConnectedPairs(graph, result.best));
    ASSERT_LE(result.best_bound, ConnectedPairs(graph, std::span(nodes).first(3)));
    for (const NodeId node : result.best) ASSERT_EQ(std::ranges::count(nodes, node), 1);
  }
}

}  // namespace
}  // namespace k2ga

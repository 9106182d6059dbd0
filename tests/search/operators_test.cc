#include <gtest/gtest.h>

#include <cstdlib>
#include <map>
#include <set>

#include "server/graph/generators.h"
#include "server/search/borders.h"
#include "server/search/cross.h"
#include "server/search/greedy.h"
#include "server/search/initial_population.h"
#include "server/search/kernel.h"
#include "server/search/knapsack.h"
#include "server/search/population.h"
#include "server/search/region_cross.h"
#include "server/search/workspace.h"
#include "tests/support/reference.h"

namespace {
int64_t allocations = 0;
}  // namespace

// ASan brings its own, so under it nothing is counted.
#ifndef __SANITIZE_ADDRESS__
void* operator new(size_t size) {
  ++allocations;
  return std::malloc(size);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { std::free(memory); }
#endif

namespace k2ga {
namespace {

using reference::ConnectedPairs;
using reference::FreeMeter;
using reference::MakeGraph;
using reference::RandomGraph;
using reference::RandomNodes;

std::vector<NodeId> Without(std::span<const NodeId> nodes, NodeId unwanted) {
  std::vector<NodeId> rest(nodes.begin(), nodes.end());
  std::erase(rest, unwanted);
  return rest;
}

TEST(Residual, ObjectiveAndRestoreCostsEqualARecountAfterEveryMove) {
  Random random(1);
  for (int round = 0; round < 150; ++round) {
    const Graph graph = RandomGraph(1, 50, random);
    Residual residual(graph);
    residual.Reset(RandomNodes(graph, random.Below(graph.node_count() + 1), random), FreeMeter());
    const double restoring = random.LogUniform(0.3, 0.7);
    for (int move = 0; move < 80; ++move) {
      if (!residual.removed().empty() && random.Chance(restoring)) {
        residual.Restore(random.Pick(residual.removed()), FreeMeter());
      } else if (const NodeId node = random.Below(graph.node_count()); !residual.IsRemoved(node)) {
        residual.Remove(node, FreeMeter());
      }
      const Objective objective = ConnectedPairs(graph, residual.removed());
      ASSERT_EQ(residual.objective(), objective);
      // Not after every move, so that costs also stay stale across several.
      if (residual.removed().empty() || random.Chance(0.4)) continue;
      std::map<NodeId, Objective> costs;
      for (const NodeId node : residual.removed()) {
        costs[node] = ConnectedPairs(graph, Without(residual.removed(), node)) - objective;
        ASSERT_EQ(residual.RestoreCost(node, FreeMeter()), costs[node]);
      }
      const NodeId cheapest = residual.CheapestToRestore(kNoNode, random, FreeMeter());
      for (const auto& [node, cost] : costs) ASSERT_LE(costs[cheapest], cost);
    }
  }
}

TEST(SwapSearch, RemovesACutNodeOfALargeComponentAndRestoresTheCheapest) {
  // A path of five and an edge; node 7 is isolated and node 8 would join the two.
  const Graph graph = MakeGraph(9, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {5, 6}, {8, 0}, {8, 5}});
  CutTree cuts(graph);
  Residual residual(graph);
  SwapSearch search(graph, residual, cuts);
  Random random(2);
  std::map<CutRule, std::set<NodeId>> chosen;
  for (int round = 0; round < 200; ++round) {
    for (const CutRule rule : {CutRule::kRandom, CutRule::kBest, CutRule::kNone}) {
      search.Reset(std::vector{7, 8}, FreeMeter());
      search.Swap(rule, random, FreeMeter());
      ASSERT_FALSE(search.residual().IsRemoved(7));
      chosen[rule].insert(Without(search.residual().removed(), 8).at(0));
    }
  }
  EXPECT_EQ(chosen[CutRule::kRandom], std::set({1, 2, 3}));
  EXPECT_EQ(chosen[CutRule::kBest], std::set({2}));
  EXPECT_EQ(chosen[CutRule::kNone], std::set({0, 1, 2, 3, 4}));
}

TEST(SwapSearch, AllocatesNothingInAMoveAndStaysExact) {
  Random random(3);
  const Graph graph = MakeGraph(500, PreferentialEdges(500, 2, 0.5, random));
  const int64_t at_start = allocations;
  CutTree cuts(graph);
  Residual residual(graph);
  SwapSearch search(graph, residual, cuts);
  search.Reset(RandomNodes(graph, 60, random), FreeMeter());
  if (allocations == at_start) GTEST_SKIP() << "allocations are not counted in this build";
  const int64_t before = allocations;
  for (int i = 0; i < 3000; ++i) search.Swap(static_cast<CutRule>(i % 3), random, FreeMeter());
  EXPECT_EQ(allocations, before);
  EXPECT_EQ(search.residual().removed().size(), 60);
  EXPECT_EQ(search.residual().objective(), ConnectedPairs(graph, search.residual().removed()));
}

TEST(PlainSwapSearch, ReportsTheObjectiveOfItsNodes) {
  Random random(4);
  const Graph graph = MakeGraph(80, UniformEdges(80, 160, random));
  reference::PlainSwapSearch search(graph, RandomNodes(graph, 8, random));
  for (int i = 0; i < 50; ++i) {
    const Objective objective = search.Swap(i % 2 == 0, random);
    ASSERT_EQ(objective, ConnectedPairs(graph, search.removed()));
  }
}

TEST(Cross, KeepsSharedNodesAndTakesOthersWithTheGivenProbability) {
  const Graph graph = MakeGraph(6, {});
  Random random(5);
  std::vector<int> counts(6, 0);
  for (int round = 0; round < 2000; ++round) {
    for (const NodeId node :
         Cross(graph, std::vector{0, 1, 2}, std::vector{2, 3, 0}, 0.9, random)) {
      ++counts[node];
    }
  }
  EXPECT_EQ(counts[0], 2000);
  EXPECT_EQ(counts[2], 2000);
  EXPECT_NEAR(counts[1], 1800, 60);
  EXPECT_NEAR(counts[3], 1800, 60);
  EXPECT_EQ(counts[4] + counts[5], 0);
}

TEST(InitialPopulation, DrawsFromThePredictedNodesAndFillsUpWithOthers) {
  const Graph graph = MakeGraph(6, {});
  const Costs costs(6);
  const std::vector<NodeId> predicted = PredictedNodes(std::vector{.9F, .1F, .6F, .5F, .7F, 0.F});
  ASSERT_EQ(predicted, std::vector({0, 2, 4}));
  Random random(6);
  for (int round = 0; round < 20; ++round) {
    for (const NodeId node : DrawInitialNodes({graph, costs, 2}, predicted, random)) {
      EXPECT_EQ(node % 2, 0);
    }
    const std::vector<NodeId> five = DrawInitialNodes({graph, costs, 5}, predicted, random);
    const std::set<NodeId> distinct(five.begin(), five.end());
    EXPECT_EQ(distinct.size(), 5);
    EXPECT_TRUE(std::ranges::includes(distinct, predicted));
  }
}

TEST(Population, ReplacesTheMemberWithTheLargestScoreOfEquation13) {
  Population population(3, 0.6);
  population.Update({{0, 1, 2}, 10});
  population.Update({{0, 1, 3}, 20});
  population.Update({{3, 4, 5}, 30});
  // The differences sum to 4, 3 and 5, so the diversity ranks are 2, 3 and 1.
  const std::vector<double> scores = population.Scores();
  EXPECT_DOUBLE_EQ(scores[0], 0.6 * 2 + 0.4 * 1);
  EXPECT_DOUBLE_EQ(scores[1], 0.6 * 3 + 0.4 * 2);
  EXPECT_DOUBLE_EQ(scores[2], 0.6 * 1 + 0.4 * 3);
  population.Update({{5, 4, 0}, 40});
  EXPECT_EQ(population.members()[1]->objective, 30);
  // Now they sum to 5, 4 and 3.
  EXPECT_DOUBLE_EQ(population.Scores()[1], 0.6 * 2 + 0.4 * 2);
  EXPECT_DOUBLE_EQ(population.Scores()[2], 0.6 * 3 + 0.4 * 3);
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
  const Problem problem{graph, costs, 3};
  const Solution child =
      CrossRegions(problem, problem.MakeSolution({2, 5, 6}, 8), std::vector{0, 5, 8}, FreeMeter());
  EXPECT_EQ(child.nodes, std::vector({2, 5, 8}));
  EXPECT_EQ(child.objective, 4);
}

TEST(Operators, GiveExactFeasibleSolutionsOnRandomGraphs) {
  Random random(9);
  for (int round = 0; round < 150; ++round) {
    const Graph graph = RandomGraph(10, 120, random);
    const Costs costs(graph.node_count());
    const Problem problem{graph, costs, 1 + random.Below(graph.node_count() / 3)};
    const auto check = [&](const Solution& solution) {
      ASSERT_LE(std::ssize(solution.nodes), problem.budget);
      ASSERT_EQ(std::set(solution.nodes.begin(), solution.nodes.end()).size(),
                solution.nodes.size());
      ASSERT_EQ(solution.objective, ConnectedPairs(graph, solution.nodes));
    };
    Workspace workspace(problem);
    const Solution repaired =
        Repair(problem, RandomNodes(graph, random.Below(graph.node_count()), random),
               workspace.cuts(), random, FreeMeter());
    check(repaired);

    const AnnealSettings settings{.price = random.LogUniform(1, 200), .merge_share = random.Unit()};
    const Annealer::Result annealed =
        workspace.annealer().Run(AllNodes(graph), settings, {100'000}, random, FreeMeter());
    if (annealed.best_bound != Solution::kNone) {
      ASSERT_LE(std::ssize(annealed.best), problem.budget);
      ASSERT_GE(annealed.best_bound, ConnectedPairs(graph, annealed.best));
    }
    const Solution child = CrossRegions(problem, repaired, annealed.last, FreeMeter());
    check(child);
    ASSERT_LE(child.objective, repaired.objective);
  }
}

TEST(Annealer, NeverRemovesAProtectedNodeHoweverLowThePrice) {
  Random random(10);
  std::vector<Edge> star;
  std::vector<double> amounts{Costs::kProtected};
  for (NodeId leaf = 1; leaf < 50; ++leaf) {
    star.push_back({0, leaf});
    amounts.push_back(random.Unit());
  }
  const Graph graph = MakeGraph(50, star);
  const Costs costs(amounts);
  const Problem problem{graph, costs, costs.ToBudget(1)};
  const Annealer::Result result =
      Workspace(problem).annealer().Run({}, {.price = 1e-6}, {10'000}, random, FreeMeter());
  EXPECT_FALSE(result.last.empty());
  EXPECT_EQ(std::ranges::count(result.last, 0), 0);
}

TEST(Annealer, LeavesTheNodesThatThePriorFavoursRemovedMoreOften) {
  // In a matching at this price, only one end of each edge is kept.
  std::vector<Edge> matching;
  for (NodeId node = 0; node < 1000; ++node) matching.push_back({node, node + 1000});
  const Graph graph = MakeGraph(2000, matching);
  const Costs costs(2000);
  const Problem problem{graph, costs, 10};
  std::vector<float> scores(2000, 0);
  std::fill_n(scores.begin(), 1000, 1);
  Workspace workspace(problem);
  workspace.annealer().SetPrior(scores);
  Random random(12);
  const Annealer::Result result = workspace.annealer().Run(
      AllNodes(graph), {.price = 0.5, .start_temperature = 0.01}, {1}, random, FreeMeter());
  const auto favoured = std::ranges::count_if(result.last, [](NodeId node) { return node < 1000; });
  EXPECT_GT(5 * favoured, 3 * std::ssize(result.last));
}

TEST(Borders, AreTheRemovedNodesBetweenExactlyTwoParts) {
  // Nodes 0 to 2 are parts. Nodes 3 and 4 lie between the first two, 5 touches all three, 6 is
  // alone between the last two, and 7 touches one.
  const Graph graph = MakeGraph(
      8, {{3, 0}, {3, 1}, {4, 0}, {4, 1}, {3, 4}, {5, 0}, {5, 1}, {5, 2}, {6, 1}, {6, 2}, {7, 0}});
  const Costs costs(std::vector<double>{1, 1, 1, 2, 5, 1, 1, 1});
  const std::vector<Border> borders = FindBorders({graph, costs}, std::vector{3, 5, 6, 4, 7},
                                                  std::vector{9, 4, 2, 0, 0, 0, 0, 0}, FreeMeter());
  ASSERT_EQ(borders.size(), 1);
  EXPECT_EQ(std::set({borders[0].in_first, borders[0].in_second}), std::set({0, 1}));
  EXPECT_EQ(borders[0].nodes, 2);
  EXPECT_EQ(borders[0].cost, 7);
}

TEST(Kernel, BoundsTheWholeGraphsObjectiveAndMovesOnlyCandidates) {
  Random random(11);
  for (int round = 0; round < 60; ++round) {
    const Graph graph = RandomGraph(30, 100, random);
    const Costs costs(graph.node_count());
    const Problem problem{graph, costs, 8};
    const std::vector<NodeId> nodes = RandomNodes(graph, 20, random);
    Kernel kernel(problem, std::span(nodes).first(3), std::span(nodes).subspan(3), FreeMeter());
    const Annealer::Result result =
        kernel.Anneal(nodes, {.price = 30, .moves_per_split = 0}, {200'000}, random, FreeMeter());
    ASSERT_NE(result.best_bound, Solution::kNone);
    ASSERT_LE(result.best.size(), 8);
    ASSERT_GE(result.best_bound, ConnectedPairs(graph, result.best));
    ASSERT_LE(result.best_bound, ConnectedPairs(graph, std::span(nodes).first(3)));
    for (const NodeId node : result.best) ASSERT_EQ(std::ranges::count(nodes, node), 1);
  }
}

TEST(Costs, AddUpDecimalsExactly) {
  const Costs costs(std::vector{0.1, 0.2, Costs::kProtected, 0.0, 1e-3});
  EXPECT_EQ(costs.Of(std::vector{0, 1, 3}), costs.ToBudget(0.3));
  EXPECT_GT(costs.Of(std::vector{0, 1, 4}), costs.ToBudget(0.3));
  EXPECT_EQ(costs.ToAmount(costs.Of(std::vector{0, 1})), 0.3);
  EXPECT_GT(costs.Of(2), costs.ToBudget(1e300));
}

}  // namespace
}  // namespace k2ga

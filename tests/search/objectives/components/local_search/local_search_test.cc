#include <gtest/gtest.h>

#include <map>
#include <set>

#include "server/graph/generators.h"
#include "server/search/objectives/components/local_search/swap_search.h"
#include "tests/heap/heap.h"
#include "tests/support/reference.h"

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
      const Value value = ConnectedPairs(graph, residual.removed());
      ASSERT_EQ(residual.value(), value);
      // Not after every move, so that costs also stay stale across several.
      if (residual.removed().empty() || random.Chance(0.4)) continue;
      std::map<NodeId, Value> costs;
      for (const NodeId node : residual.removed()) {
        costs[node] = ConnectedPairs(graph, Without(residual.removed(), node)) - value;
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
  const HeapWatch heap;
  CutTree cuts(graph);
  Residual residual(graph);
  SwapSearch search(graph, residual, cuts);
  search.Reset(RandomNodes(graph, 60, random), FreeMeter());
  const int64_t before = heap.allocations();
  ASSERT_GT(before, 0);
  for (int i = 0; i < 3000; ++i) search.Swap(static_cast<CutRule>(i % 3), random, FreeMeter());
  EXPECT_EQ(heap.allocations(), before);
  EXPECT_EQ(search.residual().removed().size(), 60);
  EXPECT_EQ(search.residual().value(), ConnectedPairs(graph, search.residual().removed()));
}

TEST(PlainSwapSearch, ReportsTheObjectiveOfItsNodes) {
  Random random(4);
  const Graph graph = MakeGraph(80, UniformEdges(80, 160, random));
  reference::PlainSwapSearch search(graph, RandomNodes(graph, 8, random));
  for (int i = 0; i < 50; ++i) {
    const Value value = search.Swap(i % 2 == 0, random);
    ASSERT_EQ(value, ConnectedPairs(graph, search.removed()));
  }
}

}  // namespace
}  // namespace k2ga

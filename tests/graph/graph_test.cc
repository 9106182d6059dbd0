#include <gtest/gtest.h>

#include <cmath>

#include "server/graph/centrality.h"
#include "server/graph/cut_tree.h"
#include "server/graph/generators.h"
#include "server/graph/peeling.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::FreeMeter;
using reference::MakeGraph;

TEST(Graph, DropsAndCountsLoopsAndRepeatsButKeepsIsolatedNodes) {
  const Graph graph = MakeGraph(4, {{2, 0}, {0, 1}, {1, 0}, {0, 1}, {2, 2}});
  EXPECT_EQ(graph.node_count(), 4);
  EXPECT_EQ(graph.edge_count(), 2);
  EXPECT_EQ(graph.self_loops_dropped(), 1);
  EXPECT_EQ(graph.repeats_dropped(), 2);
  EXPECT_TRUE(std::ranges::equal(graph.Neighbours(0), std::vector{1, 2}));
  EXPECT_EQ(graph.Degree(3), 0);
}

TEST(CutTree, GainsAndCutNodesEqualThoseOfRemovingEachNode) {
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    const Graph graph = reference::RandomGraph(2, 30, random);
    const std::vector<NodeId> removed = reference::RandomNodes(graph, random.Below(3), random);
    const Value before = reference::ConnectedPairs(graph, removed);
    const auto components = reference::Components(graph, removed);
    CutTree cuts(graph);
    cuts.Reset(removed);
    for (const std::vector<NodeId>& members : components) {
      const auto walk = cuts.Walk(random.Pick(members), FreeMeter());
      ASSERT_EQ(walk.size(), members.size());
      for (size_t i = 0; i < walk.size(); ++i) {
        std::vector<NodeId> more = removed;
        more.push_back(walk[i].node);
        ASSERT_EQ(walk[i].Gain(std::ssize(walk)), before - reference::ConnectedPairs(graph, more));
        ASSERT_EQ(CutTree::IsCut(walk, i),
                  reference::Components(graph, more).size() > components.size());
      }
    }
  }
}

TEST(AdaptiveDegree, AlwaysRemovesANodeOfHighestRemainingDegree) {
  Random random(2);
  for (int round = 0; round < 50; ++round) {
    const Graph graph = reference::RandomGraph(5, 60, random);
    std::vector<bool> gone(graph.node_count());
    const auto degree = [&](NodeId node) {
      return gone[node] ? 0 : std::ranges::count_if(graph.Neighbours(node), [&](NodeId other) {
        return !gone[other];
      });
    };
    const std::vector<NodeId> order =
        RemoveByAdaptiveDegree(graph, graph.node_count(), FreeMeter());
    for (const NodeId node : order) {
      ASSERT_EQ(degree(node), degree(std::ranges::max(AllNodes(graph), {}, degree)));
      gone[node] = true;
    }
    EXPECT_EQ(reference::ConnectedPairs(graph, order), 0);
  }
}

TEST(Centrality, SampledValuesStayCloseToExactOnes) {
  Random random(3);
  const Graph graph = MakeGraph(600, PreferentialEdges(600, 2, 0.3, random));
  InlineExecutor executor(2);
  const Work tight = 100 * graph.traversal_work();
  ASSERT_EQ(PivotCount(graph), 600);
  ASSERT_EQ(PivotCount(graph, tight), 100);
  const PathCentralities exact = ComputePathCentralities(graph, executor);
  const PathCentralities sampled = ComputePathCentralities(graph, executor, tight);
  for (NodeId node = 0; node < 600; ++node) {
    EXPECT_NEAR(sampled.closeness[node] / exact.closeness[node], 1, 0.15);
  }
  const auto hub = std::ranges::max_element(exact.betweenness) - exact.betweenness.begin();
  EXPECT_NEAR(sampled.betweenness[hub] / exact.betweenness[hub], 1, 0.25);
}

TEST(Centrality, StaysFiniteWhereShortestPathsOutnumberAnyDouble) {
  // 3000 layers of two nodes, each joined to both of the next: 2^3000 paths from end to end.
  std::vector<Edge> edges;
  for (NodeId node = 0; node + 2 < 6000; ++node) {
    edges.insert(edges.end(), {{node, node / 2 * 2 + 2}, {node, node / 2 * 2 + 3}});
  }
  InlineExecutor executor;
  const PathCentralities found = ComputePathCentralities(MakeGraph(6000, edges), executor, 1);
  for (const double value : found.betweenness) ASSERT_LE(value, 6000.0 * 6000);
  EXPECT_GT(found.betweenness[3000], found.betweenness[10]);
}

}  // namespace
}  // namespace k2ga

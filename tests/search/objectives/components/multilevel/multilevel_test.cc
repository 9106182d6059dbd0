#include <gtest/gtest.h>

#include <numeric>

#include "server/graph/generators.h"
#include "server/search/objectives/components/multilevel/flows/flow_refinement.h"
#include "server/search/objectives/components/multilevel/flows/shaving.h"
#include "server/search/objectives/components/multilevel/folded_graph.h"
#include "server/search/objectives/components/multilevel/hierarchy.h"
#include "server/search/objectives/components/multilevel/overlay.h"
#include "server/search/objectives/components/multilevel/scouting.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::ConnectedPairs;
using reference::FreeMeter;
using reference::MakeGraph;
using reference::RandomGraph;

std::vector<int32_t> RandomLabels(const Hypergraph& graph, int count, Random& random) {
  std::vector<int32_t> labels(graph.vertex_count());
  for (int32_t& label : labels) label = random.Below(count);
  return labels;
}

TEST(Hierarchy, KeepsTheCutExactAndTheTallyABoundOnEveryLevelAndAfterEveryMove) {
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    const Graph graph =
        reference::RandomlyWeighted(RandomGraph(10, 200, random), round % 2 * 300, random);
    std::vector<double> amounts(graph.node_count());
    for (double& amount : amounts)
      amount = random.Chance(0.1) ? Costs::kProtected : random.Below(5);
    const Costs costs(amounts);
    const FoldedGraph folded(graph, costs, random.Below(8), FreeMeter());
    const Hierarchy hierarchy(folded.hypergraph(), {}, {.top_vertices = 6}, random, FreeMeter());
    const int level = random.Below(hierarchy.top() + 1);
    const Hypergraph& coarse = hierarchy.Level(level);
    if (coarse.vertex_count() == 0) continue;
    Partition partition(coarse, Measure(), RandomLabels(coarse, 3, random), FreeMeter());
    for (int move = 0; move < 10; ++move) {
      const VertexId vertex = random.Below(coarse.vertex_count());
      const PartId other = partition.PartOf(random.Below(coarse.vertex_count()));
      const PartId to = other == partition.PartOf(vertex) ? partition.EmptyPart() : other;
      const Standing expected = partition.standing() + partition.Consider(vertex, to);
      partition.Move(vertex, to);
      ASSERT_EQ(partition.standing().tally, expected.tally);

      std::vector<int32_t> parts = partition.parts();
      for (int below = level - 1; below >= 0; --below)
        parts = ToVertices(hierarchy.Clusters(below), parts);
      const std::vector<NodeId> nodes = folded.CutNodes(parts, FreeMeter());
      for (const NodeId node : nodes) ASSERT_FALSE(costs.IsProtected(node));
      ASSERT_EQ(partition.standing().cut, costs.Of(nodes));
      ASSERT_EQ(expected.cut, costs.Of(nodes));
      ASSERT_GE(expected.tally, ConnectedPairs(graph, nodes));
      // With each part one component, the bound is met.
      ASSERT_EQ(Partition(folded.hypergraph(), Measure(), std::vector(parts.size(), 0), FreeMeter())
                    .standing()
                    .tally,
                ConnectedPairs(graph, {}));
    }
  }
}

TEST(SearchFromScratch, TellsOfItsCoarseSplitBeforeItRefinesIt) {
  Random random(1);
  const Graph graph = MakeGraph(5000, GeometricEdges(5000, 8, random));
  const FoldedGraph folded(graph, Costs(5000), /*light=*/4, FreeMeter());
  std::string heard;
  const auto check_as = [&](char kind) {
    return [&, kind](const Split& split) {
      heard += kind;
      const std::vector<NodeId> nodes = folded.CutNodes(split.parts, FreeMeter());
      EXPECT_EQ(split.standing.cut, nodes.size());
      EXPECT_GE(split.standing.tally, ConnectedPairs(graph, nodes));
    };
  };
  const ScoutingListener listener{[](Standing) { return true; }, check_as('c'), check_as('r')};
  std::ignore = SearchFromScratch(folded.hypergraph(), {{40}, Measure(), 1}, {}, listener, random,
                                  FreeMeter());
  EXPECT_EQ(heard.substr(0, 2), "cr");
}

TEST(FoldedGraph, FoldsChainsPendantsAndTwins) {
  // Twins 0 and 1 join the cliques {0, 1, 2} and {0, 1, 3}. A ring runs from 2 over 4 to 8 to 3,
  // and 9 and 10 hang on 3.
  const Graph graph = MakeGraph(11, {{0, 1},
                                     {0, 2},
                                     {1, 2},
                                     {0, 3},
                                     {1, 3},
                                     {2, 4},
                                     {4, 5},
                                     {5, 6},
                                     {6, 7},
                                     {7, 8},
                                     {8, 3},
                                     {3, 9},
                                     {9, 10}});
  const FoldedGraph folded(graph, Costs(11), 5, FreeMeter());
  EXPECT_EQ(folded.UnfoldedNodes(), std::vector({0, 1, 2, 3}));
  EXPECT_EQ(folded.hypergraph().net_count(), 3);
}

// Two grids of 20 by 20, joined by a ladder of two paths with 10 rungs: nodes 800 to 819.
Graph Dumbbell() {
  Random random(0);
  std::vector<Edge> edges = RoadEdges(400, 1, random);
  for (const auto [source, target] : RoadEdges(400, 1, random))
    edges.push_back({source + 400, target + 400});
  for (NodeId node = 800; node < 820; ++node) {
    edges.push_back({node, node < 802 ? node - 402 : node - 2});
    edges.push_back({node, node ^ 1});
  }
  edges.insert(edges.end(), {{818, 400}, {819, 401}});
  return MakeGraph(820, edges);
}

TEST(FlowRefinement, MovesAWholeBorderToTheNarrowPlace) {
  const Graph graph = Dumbbell();
  const FoldedGraph folded(graph, Costs(820), 0, FreeMeter());
  std::vector<NodeId> row(20);
  std::iota(row.begin(), row.end(), 340);
  Partition partition(folded.hypergraph(), Measure(),
                      folded.PartsWithout(row, FreeMeter()).of_vertex, FreeMeter());
  ASSERT_EQ(partition.standing().cut, 20);
  Random random(2);
  RefineByFlows(partition, Energy({{2}}, 20'000, 2, 3), 0.3, random, FreeMeter());
  EXPECT_EQ(partition.standing().cut, 2);
  EXPECT_LE(partition.standing().tally, Pairs(390) + Pairs(428));
}

TEST(Overlay, TakesTheBestBorderOfEachParent) {
  // On a path of 29, only the cuts at 9 and 19 make three equal parts.
  Random random(3);
  const Graph graph = MakeGraph(29, TreeEdges(29, 1, 0, random));
  const FoldedGraph folded(graph, Costs(29), 0, FreeMeter());
  std::vector<Split> parents;
  for (const std::vector<NodeId>& nodes : {std::vector{9, 25}, std::vector{3, 19}}) {
    parents.push_back(
        {folded.PartsWithout(nodes, FreeMeter()).of_vertex, {2, ConnectedPairs(graph, nodes)}, 50});
  }
  const Split child =
      MixSplits(folded.hypergraph(), {{2}}, parents, 1'000'000, random, FreeMeter());
  EXPECT_EQ(folded.CutNodes(child.parts, FreeMeter()), std::vector({9, 19}));
}

TEST(Shaving, FindsTheHubsThatHoldManyPiecesTogether) {
  // Each of 60 paths of three nodes hangs between the hubs 0 and 1, which belong to a dense core.
  Random random(4);
  std::vector<Edge> edges = UniformEdges(200, 1500, random);
  for (NodeId node = 200; node < 380; node += 3)
    edges.insert(edges.end(), {{0, node}, {node, node + 1}, {node + 1, node + 2}, {node + 2, 1}});
  const Graph graph = MakeGraph(380, edges);
  const FoldedGraph folded(graph, Costs(380), 0, FreeMeter());
  // The core is what stays when all but the nodes from 100 to 199 go.
  std::vector<NodeId> others = AllNodes(graph);
  others.erase(others.begin() + 100, others.begin() + 200);
  const std::vector<int32_t> parts = folded.PartsWithout(others, FreeMeter()).of_vertex;
  const int32_t core =
      std::ranges::max(parts, {}, [&](int32_t part) { return std::ranges::count(parts, part); });
  std::vector<bool> in_core;
  for (const int32_t part : parts) in_core.push_back(part == core);
  const Shavings shavings = Shave(folded.hypergraph(), in_core, {0.02, 0.6, 2, 2, 1}, FreeMeter());
  EXPECT_EQ(folded.CutNodes(shavings.depth, FreeMeter()), std::vector({0, 1}));
}

}  // namespace
}  // namespace k2ga

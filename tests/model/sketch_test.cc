#include "server/model/sketch/sketch.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "server/graph/generators.h"
#include "server/model/features.h"
#include "server/model/sketch/straightening.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

std::vector<Sketch> Sketches(const Graph& graph, NodeId budget) {
  InlineExecutor executor;
  return SketchByCoarsening(
      graph, budget, [](Meter& /*meter*/) {}, executor);
}

// Two square grids, with `bridges` paths of one node between them.
Graph TwoTowns(NodeId side, NodeId bridges) {
  Random random(1);
  const NodeId town = side * side;
  std::vector<Edge> edges = RoadEdges(town, 1, random);
  for (const Edge edge : RoadEdges(town, 1, random))
    edges.push_back({town + edge.source, town + edge.target});
  for (NodeId bridge = 0; bridge < bridges; ++bridge) {
    const NodeId bank = bridge * (side / bridges);
    edges.insert(edges.end(), {{bank, 2 * town + bridge}, {2 * town + bridge, town + bank}});
  }
  return reference::MakeGraph(2 * town + bridges, edges);
}

TEST(Sketch, EachIsHeardOfAndThatChangesNoInput) {
  const Graph graph = TwoTowns(30, 3);
  const Architecture architecture{SketchFeatures(), 2, 16, 1, true, true};
  InlineExecutor executor;
  std::vector<Value> heard;
  const auto listener = [&](std::span<const NodeId> nodes) {
    EXPECT_LE(nodes.size(), 3);
    heard.push_back(reference::ConnectedPairs(graph, nodes));
  };
  EXPECT_EQ(ComputeInputs(graph, 3, architecture, executor, listener).rows,
            ComputeInputs(graph, 3, architecture, executor).rows);
  // The one by degree, and four by coarsening.
  ASSERT_EQ(heard.size(), 5);
  EXPECT_LE(std::ranges::min(heard), 2 * Pairs(901));
}

TEST(Sketch, KeepsToTheBudgetAndCountsItsPairs) {
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    const Graph graph = reference::RandomGraph(1, 80, random);
    const NodeId budget = random.Below(graph.node_count() + 1);
    std::vector<Sketch> sketches = Sketches(graph, budget);
    sketches.push_back(SketchFrom(graph, budget, AllNodes(graph), reference::FreeMeter()));
    for (const Sketch& sketch : sketches) {
      ASSERT_LE(sketch.held, budget);
      ASSERT_EQ(std::set(sketch.nodes.begin(), sketch.nodes.end()).size(), sketch.nodes.size());
      ASSERT_EQ(sketch.pairs,
                reference::ConnectedPairs(graph, std::span(sketch.nodes).first(sketch.held)));
    }
  }
}

TEST(Sketch, FindsALongCutThatNoSingleNodeHintsAt) {
  const Graph graph = TwoTowns(40, 5);
  const Sketch best = std::ranges::min(Sketches(graph, 5), {}, &Sketch::pairs);
  EXPECT_LE(best.pairs, 2 * Pairs(1605));
}

TEST(Straightening, NeverJoinsTwoPartsOrRaisesTheEnergy) {
  Random random(2);
  int shortened = 0;
  for (int round = 0; round < 100; ++round) {
    const Graph graph = reference::MakeGraph(400, RoadEdges(400, 0.85, random));
    Separator separator(graph, AllNodes(graph), reference::FreeMeter());
    JoinParts(graph, 20 + random.Below(40), separator, reference::FreeMeter());
    const double price = random.LogUniform(100, 10'000);
    const auto energy = [&] {
      return static_cast<double>(reference::ConnectedPairs(graph, separator.nodes)) +
             price * static_cast<double>(separator.nodes.size());
    };
    const double before = energy();
    const size_t length = separator.nodes.size();
    StraightenBorders(graph, price, graph.traversal_work(), separator, reference::FreeMeter());
    ASSERT_LE(energy(), before);
    shortened += separator.nodes.size() < length ? 1 : 0;
    for (const std::vector<NodeId>& piece : reference::Components(graph, separator.nodes)) {
      for (const NodeId node : piece)
        ASSERT_EQ(separator.parts.of_node[node], separator.parts.of_node[piece[0]]);
    }
  }
  EXPECT_GT(shortened, 50);
}

TEST(SketchFeatures, AreFiniteAndIgnoreWeightsAndThreads) {
  Random random(3);
  for (int round = 0; round < 100; ++round) {
    const Graph graph = reference::RandomGraph(1, 60, random);
    const NodeId budget = random.Below(graph.node_count() + 3);
    InlineExecutor one;
    InlineExecutor three(3);
    const std::vector<float> rows = ComputeFeatures(graph, budget, SketchFeatures(), one);
    for (const float value : rows) ASSERT_LE(std::abs(value), 2);
    ASSERT_EQ(rows, ComputeFeatures(reference::RandomlyWeighted(graph, 50, random), budget,
                                    SketchFeatures(), three));
  }
}

TEST(Shortlist, HoldsTheCutWithTheEdgesAmongItAndRanksTheRestLast) {
  const Graph graph = TwoTowns(60, 4);
  InlineExecutor executor;
  const Inputs inputs =
      ComputeInputs(graph, 4, {.features = {"first_sketch"}, .shortlist = true}, executor);
  ASSERT_TRUE(inputs.among);
  const Graph among = inputs.among.value_or(graph);
  EXPECT_LT(among.node_count(), graph.node_count() / 3);
  std::vector<NodeId> cut;
  for (NodeId row = 0; row < among.node_count(); ++row) {
    if (inputs.rows[row] == 1) cut.push_back(inputs.nodes[row]);
    std::vector<NodeId> expected;
    std::ranges::set_intersection(graph.Neighbours(inputs.nodes[row]), inputs.nodes,
                                  std::back_inserter(expected));
    std::vector<NodeId> found;
    for (const NodeId other : among.Neighbours(row)) found.push_back(inputs.nodes[other]);
    ASSERT_EQ(found, expected);
  }
  EXPECT_LE(reference::ConnectedPairs(graph, cut), 2 * Pairs(3604));
  const std::vector<float> scores =
      inputs.ToAllNodes(std::vector(inputs.nodes.size(), 0.5F), graph);
  for (NodeId node = 0; node < graph.node_count(); ++node)
    ASSERT_EQ(scores[node] >= 0.5F, std::ranges::binary_search(inputs.nodes, node));
}

}  // namespace
}  // namespace k2ga

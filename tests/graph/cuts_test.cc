#include <gtest/gtest.h>

#include <set>

#include "server/graph/clique_cover.h"
#include "server/graph/generators.h"
#include "server/graph/locality.h"
#include "server/graph/min_cut.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::FreeMeter;
using reference::MakeGraph;
using reference::RandomGraph;

TEST(MinCut, EqualsBruteForce) {
  Random random(1);
  MinCut network;
  for (int round = 0; round < 300; ++round) {
    const int n = 1 + random.Below(9);
    network.Reset(n);
    std::vector<int> supplies(n);
    std::vector<std::vector<int>> capacities(n, std::vector<int>(n));
    for (int node = 0; node < n; ++node) {
      network.AddSupply(node, supplies[node] = random.Below(21) - 10);
      for (int other = 0; other < node; ++other) {
        if (random.Chance(0.5)) continue;
        network.AddArcs(node, other, capacities[node][other] = random.Below(8),
                        capacities[other][node] = random.Below(3));
      }
    }
    const auto cut = [&](int sink_side) {
      int sum = 0;
      for (int node = 0; node < n; ++node) {
        const bool sunk = (sink_side >> node & 1) != 0;
        sum += std::max(0, sunk ? supplies[node] : -supplies[node]);
        for (int other = 0; other < n; ++other)
          sum += !sunk && (sink_side >> other & 1) != 0 ? capacities[node][other] : 0;
      }
      return sum;
    };
    network.Solve(FreeMeter());
    int found = 0;
    for (int node = 0; node < n; ++node) found |= network.OnSinkSide(node) ? 1 << node : 0;
    for (int other = 0; other < 1 << n; ++other) ASSERT_LE(cut(found), cut(other));
  }
}

std::set<std::pair<NodeId, NodeId>> EdgesOf(const Graph& graph, std::span<const NodeId> names) {
  std::set<std::pair<NodeId, NodeId>> edges;
  for (const NodeId node : AllNodes(graph)) {
    for (const NodeId other : graph.Neighbours(node)) edges.emplace(names[node], names[other]);
  }
  return edges;
}

TEST(CliqueCover, HoldsEveryEdgeAndNoOtherPair) {
  Random random(2);
  for (int round = 0; round < 100; ++round) {
    const Graph graph = RandomGraph(1, 150, random);
    const CliqueCover cover = CoverWithCliques(graph, FreeMeter());
    std::set<std::pair<NodeId, NodeId>> pairs;
    for (int32_t clique = 0; clique < cover.size(); ++clique) {
      std::vector<NodeId> members = AllNodes(graph);
      std::erase_if(members, [&](NodeId node) {
        return std::ranges::count(cover[clique], cover.listed_as[node]) == 0;
      });
      for (const NodeId first : members) {
        for (const NodeId second : members) {
          if (first != second) pairs.emplace(first, second);
        }
      }
    }
    ASSERT_EQ(pairs, EdgesOf(graph, AllNodes(graph)));
  }
  EXPECT_EQ(CoverWithCliques(MakeGraph(9, SmallWorldEdges(9, 4, 0, random)), FreeMeter()).size(),
            1);
}

TEST(LocalOrder, RenumbersWithoutChangingTheGraph) {
  Random random(3);
  for (int round = 0; round < 20; ++round) {
    const Graph graph = RandomGraph(1, 1500, random);
    const std::vector<NodeId> order = LocalOrder(graph, FreeMeter());
    ASSERT_EQ(std::ssize(order), graph.node_count());
    ASSERT_EQ(std::set(order.begin(), order.end()).size(), order.size());
    ASSERT_EQ(EdgesOf(graph.Renumbered(order, FreeMeter()), order),
              EdgesOf(graph, AllNodes(graph)));
  }
}

TEST(LooksRandom, TellsRandomGraphsFromRoadsAndCommunities) {
  constexpr NodeId kNodes = 200'000;
  Random random(4);
  EXPECT_TRUE(LooksRandom(MakeGraph(kNodes, UniformEdges(kNodes, 3 * kNodes, random))));
  EXPECT_FALSE(LooksRandom(MakeGraph(kNodes, RoadEdges(kNodes, 0.7, random))));
  EXPECT_FALSE(LooksRandom(MakeGraph(kNodes, CommunityEdges(kNodes, 4 * kNodes, 30, 0.1, random))));
}

}  // namespace
}  // namespace k2ga

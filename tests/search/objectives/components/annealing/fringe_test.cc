#include "server/search/objectives/components/annealing/fringe.h"

#include <gtest/gtest.h>

#include <set>

#include "server/graph/generators.h"
#include "server/search/objectives/components/annealing/fringe_annealer.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

int64_t CountCovered(const Graph& graph, const std::set<NodeId>& members) {
  std::set<NodeId> covered = members;
  for (const NodeId node : members) {
    covered.insert(graph.Neighbours(node).begin(), graph.Neighbours(node).end());
  }
  return std::ssize(covered);
}

std::set<NodeId> Flipped(std::set<NodeId> members, NodeId node) {
  if (members.erase(node) == 0) members.insert(node);
  return members;
}

TEST(Fringe, ReachesAndGroupsEqualARecountAfterEveryFlip) {
  Random random(1);
  for (int round = 0; round < 30; ++round) {
    const Graph graph = reference::RandomGraph(1, 25, random);
    Fringe fringe(graph);
    std::set<NodeId> members;
    for (int move = 0; move < 30; ++move) {
      const NodeId moved = random.Below(graph.node_count());
      fringe.Flip(moved, reference::FreeMeter());
      members = Flipped(members, moved);
      const int64_t covered = CountCovered(graph, members);
      ASSERT_EQ(fringe.size(), members.size());
      ASSERT_EQ(fringe.neighbour_count(), covered - std::ssize(members));
      for (NodeId node = 0; node < graph.node_count(); ++node) {
        const auto reach =
            static_cast<int>(std::abs(CountCovered(graph, Flipped(members, node)) - covered));
        ASSERT_EQ(fringe.Reach(node), reach);
        const int group =
            (members.contains(node) ? Fringe::kReaches : 0) + std::min(reach, Fringe::kReaches - 1);
        for (int other = 0; other < Fringe::kGroups; ++other) {
          ASSERT_EQ(std::ranges::count(fringe.Group(other), node), other == group ? 1 : 0);
        }
      }
    }
  }
}

std::vector<NodeId> AnnealFringeOf(const Graph& graph, std::span<const NodeId> start, Work work,
                                   Random& random) {
  const Costs costs(graph.node_count());
  Residual pieces(graph);
  return AnnealFringe({{std::ssize(start)}, graph, costs}, start, {}, {work}, pieces, random,
                      reference::FreeMeter())
      .removed;
}

TEST(FringeAnnealer, FindsThePlantedNodesOnWhichManyOthersHang) {
  // A dense core of 60, in which each three of the first twelve nodes hold six more between them.
  Random random(2);
  std::vector<Edge> edges = UniformEdges(60, 600, random);
  for (NodeId held = 0; held < 24; ++held) {
    for (NodeId i = 0; i < 3; ++i) edges.push_back({60 + held, held / 6 * 3 + i});
  }
  const Graph graph = reference::MakeGraph(84, edges);
  const std::vector<NodeId> nodes = AllNodes(graph);
  EXPECT_EQ(AnnealFringeOf(graph, std::span(nodes).subspan(30, 12), 2'000'000, random),
            std::vector(nodes.begin(), nodes.begin() + 12));
}

TEST(FringeAnnealer, KeepsToTheBudgetOnGraphsWithNoGiantToo) {
  Random random(3);
  for (int round = 0; round < 200; ++round) {
    const Graph graph = reference::RandomGraph(2, 80, random);
    const std::vector<NodeId> start =
        reference::RandomNodes(graph, random.Below(graph.node_count()), random);
    const std::vector<NodeId> removed =
        AnnealFringeOf(graph, start, 1 + random.Below(50'000), random);
    ASSERT_LE(removed.size(), start.size());
    ASSERT_EQ(std::set(removed.begin(), removed.end()).size(), removed.size());
  }
}

}  // namespace
}  // namespace k2ga

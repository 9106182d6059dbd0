#include "server/search/objectives/components/construction/decycling.h"

#include <gtest/gtest.h>

#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::FreeMeter;
using reference::MakeGraph;
using reference::RandomGraph;

TEST(Decycle, LeavesAForestThatBreakTreesBringsUnderTheCap) {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    const Graph graph = RandomGraph(1, 150, random);
    const Costs costs(graph.node_count());
    const Subproblem subproblem{{}, graph, costs};
    const std::vector<NodeId> removed = Decycle(subproblem, 200'000, random, FreeMeter());
    const std::vector<uint8_t> gone = Flags(graph, removed);
    for (const auto& members : reference::Components(graph, removed)) {
      int64_t ends = 0;
      for (const NodeId node : members)
        ends += std::ranges::count_if(graph.Neighbours(node),
                                      [&](NodeId other) { return gone[other] == 0; });
      ASSERT_EQ(ends / 2, std::ssize(members) - 1);
    }
    CutTree cuts(graph);
    for (const auto& members :
         reference::Components(graph, BreakTrees(subproblem, removed, 5, cuts, FreeMeter())))
      ASSERT_LE(members.size(), 5);
  }
}

TEST(Decycle, TakesTheCheapNodeOfACycleAndNoProtectedOne) {
  const Graph graph = MakeGraph(6, {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}});
  const Costs costs(
      std::vector{3.0, 1.0, 3.0, Costs::kProtected, Costs::kProtected, Costs::kProtected});
  Random random(2);
  EXPECT_EQ(Decycle({{}, graph, costs}, 10'000, random, FreeMeter()), std::vector({1}));
}

}  // namespace
}  // namespace k2ga

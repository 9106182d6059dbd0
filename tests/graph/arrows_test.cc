#include <gtest/gtest.h>

#include "server/graph/dominators.h"
#include "server/graph/strong_components.h"
#include "server/runtime/random.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

class Arrows : public testing::Test {
 protected:
  Digraph Draw(NodeId nodes) {
    std::vector<Edge> arcs(random_.Below(3 * nodes));
    for (Edge& arc : arcs) arc = {random_.Below(nodes), random_.Below(nodes)};
    return {nodes, arcs, meter_};
  }

  Random random_{1};
  Meter& meter_ = reference::FreeMeter();
};

TEST_F(Arrows, ADominatorsSubtreeIsWhatItsRemovalCutsOff) {
  constexpr NodeId kNodes = 25;
  Dominators dominators(kNodes);
  for (int round = 0; round < reference::Rounds(300); ++round) {
    const Digraph graph = Draw(kNodes);
    const std::vector<NodeId> roots{0, 1 + random_.Below(kNodes - 1)};
    const auto successors = [&](NodeId node, const auto& visit) {
      for (const NodeId next : graph.Out(node)) visit(next);
    };
    dominators.Run(roots, successors, meter_);
    std::vector<int64_t> sizes;
    dominators.SumSubtrees([](NodeId /*node*/) { return 1; }, sizes);
    const int64_t whole = std::ranges::count(Reached(graph, roots, {}, meter_), 1);
    for (NodeId node = 0; node < kNodes; ++node) {
      std::vector<uint8_t> removed(kNodes);
      removed[node] = 1;
      const int32_t place = dominators.PlaceOf(node);
      ASSERT_EQ(place == 0 ? 0 : sizes[place],
                whole - std::ranges::count(Reached(graph, roots, removed, meter_), 1))
          << "round " << round << ", node " << node;
    }
  }
}

TEST_F(Arrows, AStrongComponentHoldsTheNodesThatReachEachOther) {
  constexpr NodeId kNodes = 20;
  for (int round = 0; round < reference::Rounds(300); ++round) {
    const Digraph graph = Draw(kNodes);
    std::vector<NodeId> nodes;
    std::vector<std::vector<uint8_t>> reaches;
    for (NodeId node = 0; node < kNodes; ++node) {
      nodes.push_back(node);
      reaches.push_back(Reached(graph, std::array{node}, {}, meter_));
    }
    std::vector<NodeId> first_of(kNodes, kNoNode);
    const auto found = [&](std::span<const NodeId> members) {
      for (const NodeId member : members) first_of[member] = members[0];
    };
    StrongSearch(graph).Run(
        nodes, [](NodeId /*from*/, NodeId /*to*/) { return true; }, found, meter_);
    for (const NodeId a : nodes) {
      for (const NodeId b : nodes)
        ASSERT_EQ(first_of[a] == first_of[b], reaches[a][b] && reaches[b][a]) << round;
    }
  }
}

}  // namespace
}  // namespace k2ga

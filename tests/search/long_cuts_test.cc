#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "server/graph/generators.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/search.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::ConnectedPairs;
using reference::MakeGraph;

// Three districts of 130 by 130 in a row, with four bridges between each two, numbered at random.
// That is large enough to be renumbered. Only all four bridges together cut anything off.
class ThreeDistricts : public testing::Test {
 protected:
  static constexpr NodeId kSide = 130;
  static constexpr NodeId kDistrict = kSide * kSide;
  static constexpr NodeId kNodes = 3 * kDistrict + 8;
  static constexpr Work kWork = 150'000'000;

  Graph Build() {
    Random random(1);
    std::vector<NodeId> names(kNodes);
    std::iota(names.begin(), names.end(), 0);
    random.Shuffle(names);
    std::vector<Edge> edges;
    for (NodeId first = 0; first < 3 * kDistrict; first += kDistrict) {
      for (const auto [source, target] : RoadEdges(kDistrict, 1, random))
        edges.push_back({names[first + source], names[first + target]});
    }
    for (NodeId bridge = 0; bridge < 8; ++bridge) {
      const NodeId bank = (1 + bridge / 4) * kDistrict + 10 + 30 * (bridge % 4);
      bridges_.insert(names[3 * kDistrict + bridge]);
      edges.push_back({names[3 * kDistrict + bridge], names[bank]});
      edges.push_back({names[3 * kDistrict + bridge], names[bank - kSide]});
    }
    return MakeGraph(kNodes, edges);
  }

  Solution Solve(const Costs& costs, decltype(Problem::goal) goal,
                 Statistic statistic = Statistic::kPairs, Work work = kWork) {
    const Problem problem{std::make_shared<ComponentObjective>(graph_, statistic), costs, goal};
    InlineExecutor executor(2);
    SearchHooks hooks;
    hooks.on_solution = [&](const Solution& solution) {
      if (statistic != Statistic::kPairs) return;
      EXPECT_EQ(solution.value, ConnectedPairs(graph_, solution.nodes));
    };
    return Search(problem, {.seed = 1, .limits = {work}}, hooks, executor)->best;
  }

  std::set<NodeId> bridges_;
  const Graph graph_ = Build();
};

TEST_F(ThreeDistricts, ABudgetCutsTheBridgesAndRepeats) {
  const Solution found = Solve(Costs(kNodes), Budget{8});
  EXPECT_LE(found.value, 3 * Pairs(kDistrict) + 8);
  EXPECT_EQ(Solve(Costs(kNodes), Budget{8}).nodes, found.nodes);
}

TEST_F(ThreeDistricts, SoDoTheOtherFormsThatGainByIt) {
  const Costs costs(kNodes);
  const auto target = [](Value value) { return Target{static_cast<Amount>(value), value}; };
  EXPECT_LE(Solve(costs, Budget{8}, Statistic::kLargestComponent, 3 * kWork).value, kDistrict + 8);
  EXPECT_EQ(Solve(costs, target(kDistrict + 100), Statistic::kLargestComponent).cost, 8);
  EXPECT_EQ(Solve(costs, target(3 * Pairs(kDistrict + 100))).cost, 8);
}

TEST_F(ThreeDistricts, CheapBridgesAreTakenAndProtectedOnesAreNot) {
  std::vector<double> amounts(kNodes, 1);
  for (const NodeId bridge : bridges_) amounts[bridge] = 0.25;
  const Costs cheap(amounts);
  const std::vector<NodeId> nodes = Solve(cheap, Budget{cheap.ToBudget(2)}).nodes;
  EXPECT_EQ(std::set(nodes.begin(), nodes.end()), bridges_);

  for (const NodeId bridge : bridges_) amounts[bridge] = Costs::kProtected;
  const Solution beside = Solve(Costs(amounts), Budget{8});
  EXPECT_LE(beside.value, 3 * Pairs(kDistrict + 4));
  for (const NodeId node : beside.nodes) EXPECT_FALSE(bridges_.contains(node));
}

TEST(LongCuts, CutACornerOffAGridThatTheBudgetCannotHalve) {
  // A diagonal of 40 nodes cuts off 780, and the search comes within a tenth of that.
  Random random(2);
  const Graph graph = MakeGraph(10'000, RoadEdges(10'000, 1, random));
  InlineExecutor executor(2);
  const auto outcome = Search(FewestPairs(graph, 40), {.limits = {300'000'000}}, {}, executor);
  EXPECT_LE(outcome->best.value, Pairs(700) + Pairs(9960 - 700));
}

}  // namespace
}  // namespace k2ga

#include <gtest/gtest.h>

#include <algorithm>

#include "server/graph/generators.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/components/holding/cluster_cut.h"
#include "server/search/objectives/components/holding/depth.h"
#include "server/search/objectives/components/holding/hold_tuner.h"
#include "server/search/search.h"
#include "tests/support/question.h"

namespace k2ga {
namespace {

using reference::ConnectedPairs;
using reference::FreeMeter;
using reference::MakeGraph;

TEST(Remainder, FoldsLightTreesIntoWhatTheyHangOn) {
  // The hub 0 is held. That leaves 1 alone, the tree 2-3, and the triangle 4-5-6. On 6 hang the
  // path 7-8 and the loose node 9.
  const Graph graph = MakeGraph(
      10, {{0, 1}, {0, 2}, {2, 3}, {0, 4}, {4, 5}, {5, 6}, {4, 6}, {6, 7}, {7, 8}, {6, 9}});
  const Costs costs(10);
  const Remainder remainder({{3}, graph, costs}, {{0}, {9}}, /*price=*/1000, FreeMeter());
  const Subproblem& rest = remainder.subproblem();
  EXPECT_EQ(rest.budget, 2);
  EXPECT_EQ(remainder.ToWhole(AllNodes(rest.graph)), std::vector({0, 4, 5, 6, 9}));
  EXPECT_EQ(rest.graph.WeightOf(2), 3);
  EXPECT_EQ(rest.graph.total_weight(), 6);
  EXPECT_EQ(remainder.ToWhole(remainder.loose()), std::vector({0, 9}));
}

TEST(Remainder, KeepsALeafThatIsCheaperThanItsNeighbour) {
  const Graph graph = MakeGraph(5, {{0, 1}, {1, 2}, {0, 2}, {0, 3}, {1, 4}});
  const Costs costs(std::vector<double>{Costs::kProtected, 1, 1, 5, 5});
  const Remainder remainder({{5}, graph, costs}, {}, /*price=*/1000, FreeMeter());
  EXPECT_EQ(remainder.ToWhole(AllNodes(remainder.subproblem().graph)), std::vector({0, 1, 2, 3}));
  EXPECT_TRUE(remainder.subproblem().costs.IsProtected(0));
  EXPECT_EQ(remainder.subproblem().costs.Of(3), costs.Of(3));
}

TEST(Remainder, LacksOnlyThePairsWithinLightTrees) {
  Random random(1);
  for (int round = 0; round < reference::Rounds(200); ++round) {
    const Graph graph = reference::RandomGraph(10, 150, random);
    const Costs costs(graph.node_count());
    const std::vector<NodeId> held = reference::RandomNodes(graph, 5, random);
    // Nothing is light at the first price.
    for (const double price : {1, 100}) {
      const Remainder remainder({{10}, graph, costs}, {held}, price, FreeMeter());
      const Graph& rest = remainder.subproblem().graph;
      const std::vector<NodeId> more =
          reference::RandomNodes(rest, std::min(5, rest.node_count()), random);
      const Value whole = ConnectedPairs(graph, remainder.ToWhole(more));
      EXPECT_LE(ConnectedPairs(rest, more), whole);
      if (price == 1) {
        EXPECT_EQ(ConnectedPairs(rest, more), whole);
      }
      // Each node that is left keeps its whole component's size as weight.
      const Components all = FindComponents(graph, held, FreeMeter());
      const Components left = FindComponents(rest, {}, FreeMeter());
      for (const NodeId node : AllNodes(rest))
        EXPECT_EQ(left.sizes[left.of_node[node]],
                  all.sizes[all.of_node[remainder.OriginalOf(node)]]);
    }
  }
}

TEST(Depth, IsWhatRestoringANodeWouldTakeInNodes) {
  // The paths 0-1-2 and 3-4-5, and 6 alone. Node 7 touches three and two of the paths' nodes, and
  // node 8 one of the first path and node 6.
  const Graph graph = MakeGraph(
      9, {{0, 1}, {1, 2}, {3, 4}, {4, 5}, {7, 0}, {7, 1}, {7, 2}, {7, 3}, {7, 4}, {8, 0}, {8, 6}});
  const Costs costs(9);
  const auto at = [&](double price) {
    return Depths({{}, graph, costs}, std::vector{7, 8}, price, FreeMeter());
  };
  EXPECT_NEAR(at(1)[0], 2, 1e-4);
  EXPECT_NEAR(at(1)[1], 1, 1e-4);
  // Merging connects 9 and 3 pairs.
  EXPECT_NEAR(at(30)[0], 0.3, 1e-4);
  EXPECT_NEAR(at(30)[1], 0.1, 1e-4);
}

TEST(HoldSurest, HoldsTheSurestFirstAndNeverTheWholeBudget) {
  const Graph graph = MakeGraph(9, {});
  const Costs costs(9);
  const std::vector<NodeId> removed{5, 6, 7, 8};
  const std::vector<float> sureness{3, 1, 9, 4};
  EXPECT_EQ(HoldSurest({{9}, graph, costs}, removed, sureness, 2).held, std::vector({7, 8, 5}));
  EXPECT_EQ(HoldSurest({{3}, graph, costs}, removed, sureness, 2).loose, std::vector({5, 6}));
}

TEST(HoldTuner, ProposesNearWhatHasPaid) {
  Random random(1);
  const auto mean_trust = [&](const HoldTuner& tuner) {
    double sum = 0;
    for (int draw = 0; draw < 200; ++draw) sum += tuner.Propose(random).trust;
    return sum / 200;
  };
  HoldTuner tuner;
  tuner.Learn({.price = 7});
  EXPECT_NEAR(mean_trust(tuner), HoldSettings().trust, 0.05);
  tuner.Learn({.paid = std::pair(&HoldSettings::trust, 0.2)});
  EXPECT_NEAR(mean_trust(tuner), 0.2, 0.03);
  EXPECT_EQ(tuner.price(), 7);
}

// A ring of 12 cliques of 20, in which one edge joins each to the next.
Graph RingOfCliques() {
  std::vector<Edge> edges;
  for (NodeId node = 0; node < 240; ++node) {
    for (NodeId other = node / 20 * 20; other < node; ++other) edges.push_back({node, other});
    if (node % 20 == 19) edges.push_back({node, (node + 1) % 240});
  }
  return MakeGraph(240, edges);
}

TEST(ClusterCut, TakesTheCheaperEndOfEachEdgeBetweenCliques) {
  const Graph graph = RingOfCliques();
  std::vector<double> amounts(240, 1);
  std::vector<NodeId> open_ends;
  for (NodeId first = 0; first < 240; first += 20) {
    amounts[first + 19] = Costs::kProtected;
    open_ends.push_back(first);
  }
  const Costs costs(amounts);
  const Subproblem subproblem{{12}, graph, costs};
  Random random(1);
  ClusterCut clustering(subproblem, {}, /*price_guess=*/100, FreeMeter());
  EXPECT_EQ(clustering.Cut({11.5, 12.5}, /*price=*/100, random, FreeMeter()).nodes, open_ends);
  // The same hierarchy serves a smaller aim, and then the first again.
  const std::vector<NodeId> fewer = clustering.Cut({4, 7}, {}, random, FreeMeter()).nodes;
  EXPECT_NEAR(fewer.size(), 5.5, 1.5);
  EXPECT_TRUE(std::ranges::includes(open_ends, fewer));
  EXPECT_EQ(clustering.Cut({11.5, 12.5}, /*price=*/100, random, FreeMeter()).nodes, open_ends);
}

TEST(ClusterCut, CutsTheLinksBetweenCliques) {
  reference::Question question{RingOfCliques(), Statistic::kPairs, /*links=*/true};
  const reference::Posed posed = question.Pose();
  const Subproblem subproblem{{12}, *posed.graph, posed.problem.costs, Measure(), true};
  Random random(1);
  const std::vector<NodeId> links = ClusterCut(subproblem, {}, /*price_guess=*/100, FreeMeter())
                                        .Cut({11.5, 12.5}, {}, random, FreeMeter())
                                        .nodes;
  EXPECT_EQ(links.size(), 12);
  EXPECT_EQ(question.Count(links), 12 * Pairs(20));
}

// 250 villages of 150, each a random graph with eight neighbours for a node. Each of 1,000
// travellers knows two people in each of three villages. So a traveller has fewer neighbours than
// most, and removing one alone cuts nothing off.
class Villages : public testing::Test {
 protected:
  static constexpr NodeId kVillages = 250;
  static constexpr NodeId kSize = 150;
  static constexpr NodeId kTravellers = 4 * kVillages;
  static constexpr NodeId kNodes = kVillages * kSize + kTravellers;
  static constexpr Value kPlanted = kVillages * Pairs(kSize);

  static Graph Build() {
    Random random(1);
    std::vector<Edge> edges;
    for (NodeId first = 0; first < kVillages * kSize; first += kSize) {
      for (const auto [source, target] : UniformEdges(kSize, int64_t{4} * kSize, random))
        edges.push_back({first + source, first + target});
    }
    for (NodeId traveller = kVillages * kSize; traveller < kNodes; ++traveller) {
      for (int visit = 0; visit < 3; ++visit) {
        const NodeId first = kSize * random.Below(kVillages);
        for (int i = 0; i < 2; ++i) edges.push_back({traveller, first + random.Below(kSize)});
      }
    }
    return MakeGraph(kNodes, edges);
  }

  SearchOutcome Solve(const Costs& costs) {
    const Problem problem{std::make_shared<ComponentObjective>(graph_, Statistic::kPairs), costs,
                          Budget{kTravellers}};
    InlineExecutor executor(2);
    const SearchHooks hooks{.on_solution = [&](const Solution& solution) {
      EXPECT_EQ(solution.value, ConnectedPairs(graph_, solution.nodes));
    }};
    return *Search(problem, {.seed = 1, .limits = {300'000'000}}, hooks, executor);
  }

  const Graph graph_ = Build();
};

TEST_F(Villages, HoldingPartsThemAllAndRepeats) {
  const SearchOutcome outcome = Solve(Costs(kNodes));
  EXPECT_LE(outcome.best.value, kPlanted + kPlanted / 50);
  EXPECT_TRUE(std::ranges::any_of(outcome.operators, [](const OperatorStatistics& row) {
    return row.name == "cluster" && row.improvements > 0;
  }));
  EXPECT_EQ(Solve(Costs(kNodes)).best.nodes, outcome.best.nodes);
}

TEST_F(Villages, SoItDoesAroundProtectedNodes) {
  std::vector<double> amounts(kNodes, 1);
  for (NodeId node = 0; node < kVillages * kSize; node += 2) amounts[node] = Costs::kProtected;
  const Costs costs(amounts);
  const Solution found = Solve(costs).best;
  EXPECT_LE(found.value, kPlanted + kPlanted / 50);
  EXPECT_TRUE(
      std::ranges::none_of(found.nodes, [&](NodeId node) { return costs.IsProtected(node); }));
}

TEST_F(Villages, ThousandsOfLinksAreClusteredBeforeAnyGreedyChoice) {
  reference::Question question{graph_, Statistic::kPairs, /*links=*/true};
  reference::Posed posed = question.Pose();
  posed.problem.goal = Budget{4 * kTravellers};
  InlineExecutor executor(2);
  const auto outcome = Search(posed.problem, {.seed = 1, .limits = {100'000'000}}, {}, executor);
  EXPECT_LT(outcome->best.value, 4 * kPlanted);
}

// A long band whose nodes also link to old hubs. The best cut takes off one large piece, and each
// node of its border alone would join that to the giant again.
TEST(Holding, FindsOneLongBorderThoughAClusteringOfItMayPassTheBudget) {
  constexpr NodeId kNodes = 60'000;
  Random random(1);
  std::vector<Edge> edges{{0, 1}};
  for (NodeId node = 2; node < kNodes; ++node) {
    for (int link = 0; link < 2; ++link) {
      const NodeId near = node - 1 - random.Below(std::min(node, 60));
      edges.push_back({random.Chance(0.15) ? random.Pick(edges).source : near, node});
    }
  }
  const Graph graph = MakeGraph(kNodes, edges);
  for (uint64_t seed = 1; seed <= 2; ++seed) {
    InlineExecutor executor;
    const auto outcome =
        Search(FewestPairs(graph, 3000), {.seed = seed, .limits = {450'000'000}}, {}, executor);
    // Greedy removal leaves a giant of 54,000.
    EXPECT_LT(outcome->best.value, Pairs(49'000)) << seed;
  }
}

}  // namespace
}  // namespace k2ga

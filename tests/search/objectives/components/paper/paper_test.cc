#include <gtest/gtest.h>

#include <set>

#include "server/search/objectives/components/paper/initial_population.h"
#include "server/search/objectives/components/paper/population.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::MakeGraph;

TEST(InitialPopulation, DrawsFromThePredictedNodesAndFillsUpWithOthers) {
  const Graph graph = MakeGraph(6, {});
  const Costs costs(6);
  const std::vector<NodeId> predicted = PredictedNodes(std::vector{.9F, .1F, .6F, .5F, .7F, 0.F});
  ASSERT_EQ(predicted, std::vector({0, 2, 4}));
  Random random(6);
  for (int round = 0; round < 20; ++round) {
    for (const NodeId node : DrawInitialNodes({{2}, graph, costs}, predicted, random)) {
      EXPECT_EQ(node % 2, 0);
    }
    const std::vector<NodeId> five = DrawInitialNodes({{5}, graph, costs}, predicted, random);
    const std::set<NodeId> distinct(five.begin(), five.end());
    EXPECT_EQ(distinct.size(), 5);
    EXPECT_TRUE(std::ranges::includes(distinct, predicted));
  }
}

TEST(Population, ReplacesTheMemberWithTheLargestScoreOfEquation13) {
  Population population(3, 0.6);
  population.Update({{0, 1, 2}, 10});
  population.Update({{0, 1, 3}, 20});
  population.Update({{3, 4, 5}, 30});
  // The differences sum to 4, 3 and 5, so the diversity ranks are 2, 3 and 1.
  const std::vector<double> scores = population.Scores();
  EXPECT_DOUBLE_EQ(scores[0], 0.6 * 2 + 0.4 * 1);
  EXPECT_DOUBLE_EQ(scores[1], 0.6 * 3 + 0.4 * 2);
  EXPECT_DOUBLE_EQ(scores[2], 0.6 * 1 + 0.4 * 3);
  population.Update({{5, 4, 0}, 40});
  EXPECT_EQ(population.members()[1]->value, 30);
  // Now they sum to 5, 4 and 3.
  EXPECT_DOUBLE_EQ(population.Scores()[1], 0.6 * 2 + 0.4 * 2);
  EXPECT_DOUBLE_EQ(population.Scores()[2], 0.6 * 3 + 0.4 * 3);
}

}  // namespace
}  // namespace k2ga

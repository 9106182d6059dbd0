#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "server/graph/links.h"
#include "server/problem/census.h"
#include "server/problem/weak_points.h"
#include "tests/support/question.h"

namespace k2ga {
namespace {

using reference::FreeMeter;

constexpr std::array kAllObjectives{Statistic::kPairs, Statistic::kLargestComponent,
                                    Statistic::kComponents, Statistic::kSupplied};

reference::Question DrawQuestion(int round, Random& random) {
  reference::Question question{reference::RandomGraph(3, 25, random), kAllObjectives.at(round % 4),
                               round % 3 == 0};
  for (NodeId node = 0; round % 5 > 1 && node < question.network.node_count(); ++node)
    question.weights.push_back(node == 1 && round % 5 == 4 ? 5e12 : random.Below(20) / 4.0);
  if (question.objective == Statistic::kSupplied)
    question.sources = reference::RandomNodes(question.network, 2, random);
  return question;
}

TEST(NodeWeights, AreDecimalsInTheirLargestCommonUnit) {
  const NodeWeights tenths({0.2, 0, 0.6, 1.4}, FreeMeter());
  EXPECT_TRUE(tenths.exact());
  EXPECT_TRUE(std::ranges::equal(tenths.units(), std::array{1, 0, 3, 7}));
  EXPECT_EQ(tenths.ToUnits(0.6, 1), 3);
  EXPECT_EQ(tenths.ToUnits(0.59, 1), 2);
  EXPECT_EQ(static_cast<double>(tenths.ToAmount(3, 2)), 0.12);
}

TEST(NodeWeights, AFigureThatHasBeenThroughADoubleStillAllowsItsOwnUnits) {
  Random random(3);
  for (const double weight : {1.0 / 3, 1.0 / 7, 123456.7, 1e12 + 1}) {
    const NodeWeights equal({weight, weight}, FreeMeter());
    for (int round = 0; round < 200; ++round) {
      const Value units = 1 + random.Below(1'000'000);
      const auto shown = static_cast<double>(equal.ToAmount(units, 2));
      // A whole number that an int64 holds is taken as it is.
      if (shown == std::floor(shown) && shown < 4.7e18) continue;
      ASSERT_EQ(equal.ToUnits(shown, 2), units) << weight;
      ASSERT_EQ(equal.ToUnits(shown * (1 - 1e-14), 2), units - 1) << weight;
    }
  }
}

TEST(NodeWeights, RoundUpAndKeepOnlyZeroAtZero) {
  const NodeWeights wide({1e140, 1e-140, 0}, FreeMeter());
  EXPECT_FALSE(wide.exact());
  EXPECT_TRUE(wide.units()[0] <= 1'000'000'000 && wide.units()[1] == 1 && wide.units()[2] == 0);
  const Components together =
      FindComponents(reference::MakeGraph(3, {{0, 1}, {1, 2}}), {}, FreeMeter());
  EXPECT_EQ(CountFigure(Statistic::kPairs, wide, 3, together, FreeMeter()).amount, 1);
}

TEST(Impacts, AreWhatPuttingEachBackChanges) {
  Random random(1);
  for (int round = 0; round < 240; ++round) {
    const reference::Question question = DrawQuestion(round, random);
    const reference::Posed posed = question.Pose();
    std::vector<NodeId> removed;
    for (NodeId i = 0; i < question.choices(); ++i) {
      if (random.Chance(0.3)) removed.push_back(question.first() + i);
    }
    InlineExecutor executor;
    const auto impacts =
        posed.objective->Impacts(removed, executor).value_or(std::vector<Amount>());
    ASSERT_EQ(impacts.size(), removed.size());
    for (size_t i = 0; i < removed.size(); ++i) {
      std::vector<NodeId> others = removed;
      std::erase(others, removed[i]);
      const int sign = question.objective == Statistic::kComponents ? -1 : 1;
      ASSERT_EQ(impacts[i], sign * (question.Count(others) - question.Count(removed))) << round;
    }
  }
}

TEST(WeakPoints, AreTheLossesThatSplitWithWhatEachChanges) {
  Random random(2);
  for (int round = 0; round < 240; ++round) {
    const reference::Question question = DrawQuestion(round, random);
    const Graph& network = question.network;
    const Links links(network, FreeMeter());
    const auto is_doubled = [](Edge edge) { return (edge.source + edge.target) % 5 == 0; };
    const NodeId n = network.node_count();
    std::map<NodeId, Amount> found;
    for (const WeakPoint& point :
         FindWeakPoints(network, question.objective, question.Pose().objective->weights(),
                        question.sources, is_doubled, FreeMeter()))
      found[point.ends.target == kNoNode ? point.ends.source
                                         : n + links.Find(point.ends).value_or(-1)] = point.harm;

    const reference::Question counting{network, Statistic::kComponents};
    const Components whole = FindComponents(network, {}, FreeMeter());
    std::map<NodeId, Amount> expected;
    for (NodeId lost = 0; lost < n + network.edge_count(); ++lost) {
      if (lost >= n && is_doubled(links.edges()[lost - n])) continue;
      const auto is_beside = [&](NodeId source) {
        return lost < n && whole.of_node[source] == whole.of_node[lost];
      };
      const bool only_source =
          std::ranges::count(question.sources, lost) == 1 &&
          (network.Degree(lost) > 0 || question.objective == Statistic::kSupplied) &&
          std::ranges::count_if(question.sources, is_beside) == 1;
      if (only_source || counting.Count(std::array{lost}) > counting.Count({}))
        expected[lost] = std::abs(question.Count({}) - question.Count(std::array{lost}));
    }
    ASSERT_EQ(found, expected) << round;
  }
}

}  // namespace
}  // namespace k2ga

#include <gtest/gtest.h>

#include "server/graph/generators.h"
#include "server/search/search.h"
#include "tests/support/question.h"

namespace k2ga {
namespace {

// Too large to enumerate. Beside a giant of 4e9, a unit of the search is 5 of the other weights.
reference::Question PathWithGiants(Statistic objective, const std::vector<NodeId>& giants,
                                   double giant = 4e9) {
  Random random(1);
  reference::Question question{reference::MakeGraph(60, TreeEdges(60, 1, 0, random)), objective};
  question.weights.assign(60, 1);
  for (const NodeId node : giants) question.weights[node] = giant;
  return question;
}

SearchOutcome SolveExactly(const reference::Question& question) {
  const reference::Posed posed = question.Pose();
  EXPECT_TRUE(posed.objective->weights().coarse());
  InlineExecutor executor(2);
  const auto outcome = Search(posed.problem, {.limits = {60'000'000}}, {}, executor);
  EXPECT_EQ(outcome->best.figure, question.Count(outcome->best.nodes));
  return *outcome;
}

TEST(Rescaling, MeetsATargetThatAGiantMustGoForWithTheFewestNodes) {
  // With node 1 gone, 58 are left in a row. Five more cuts leave six parts of at most 9 and a lone
  // node, and four would leave one of 11.
  reference::Question question = PathWithGiants(Statistic::kLargestComponent, {1});
  question.target = 10;
  const SearchOutcome outcome = SolveExactly(question);
  EXPECT_EQ(std::tuple(outcome.best.cost, outcome.bound, outcome.end),
            std::tuple(6, 6, SearchEnd::kProvenOptimum));
}

TEST(Rescaling, SpendsABudgetOnTheSmallWeightsOnceTheGiantsAreGone) {
  // Each giant is cut off at its neighbour, and three more cuts leave paths of 13, 13, 13 and 14.
  reference::Question question = PathWithGiants(Statistic::kPairs, {0, 59}, 1e9);
  question.weights[59] = 3e9;
  question.budget = 5;
  EXPECT_EQ(SolveExactly(question).best.figure, 3 * Pairs(13) + Pairs(14));
}

TEST(Rescaling, SeesTheSmallWeightsBesideAGiantThatMustStay) {
  // Node 0 is a giant source. Cutting at node 20 leaves it 19 more, and nearer cuts cost more.
  reference::Question question = PathWithGiants(Statistic::kSupplied, {0});
  question.sources = {0};
  for (int node = 0; node < 60; ++node)
    question.costs.push_back(node == 0 ? Costs::kProtected : 60 - node);
  question.target = 4e9 + 19;
  EXPECT_EQ(SolveExactly(question).best.nodes, std::vector{20});
}

TEST(Rescaling, LeavesNoNodeThatCouldGoBack) {
  Random random(2);
  for (int round = 0; round < reference::Rounds(24); ++round) {
    SCOPED_TRACE(round);
    const Statistic objective = std::array{Statistic::kPairs, Statistic::kLargestComponent,
                                           Statistic::kSupplied}[round % 3];
    const reference::Question question = reference::RandomCase(
        {objective, round % 2 == 0, false, round % 5 == 0, reference::Weighing::kRounded}, 60,
        random);
    const reference::Posed posed = question.Pose();
    InlineExecutor executor(2);
    const auto outcome = Search(posed.problem, {.limits = {3'000'000}}, {}, executor);
    ASSERT_TRUE(outcome.ok()) << outcome.status();
    for (const NodeId node : outcome->best.nodes) {
      std::vector<NodeId> others = outcome->best.nodes;
      std::erase(others, node);
      EXPECT_GT(question.Count(others), question.target.value_or(outcome->best.figure));
    }
  }
}

}  // namespace
}  // namespace k2ga

#include "server/search/search.h"

#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "server/graph/generators.h"
#include "server/search/objectives/components/component_objective.h"
#include "tests/support/question.h"

namespace k2ga {
namespace {

using reference::Question;

using reference::Form;
using reference::RandomCase;
using reference::Weighing;

// Checks every answer on the way, and gives the last one's value.
std::optional<Amount> SolveAndCheck(const Question& given, const SearchOptions& options,
                                    SearchEnd* end = nullptr) {
  std::optional<Amount> last;
  SearchHooks hooks;
  hooks.on_solution = [&](const Solution& solution) {
    EXPECT_EQ(solution.figure, given.Count(solution.nodes));
    EXPECT_EQ(std::set(solution.nodes.begin(), solution.nodes.end()).size(), solution.nodes.size());
    const std::optional<Amount> value = given.Minimised(solution.nodes);
    EXPECT_TRUE(value && (!last || value < last));
    last = value;
  };
  InlineExecutor executor(2);
  const reference::Posed posed = given.Pose();
  const auto outcome = Search(posed.problem, options, hooks, executor);
  EXPECT_EQ(outcome.ok(), last.has_value());
  if (!outcome.ok()) {
    EXPECT_TRUE(absl::IsFailedPrecondition(outcome.status())) << outcome.status();
    return std::nullopt;
  }
  if (end != nullptr) *end = outcome->end;
  return given.Minimised(outcome->best.nodes);
}

class EveryForm : public testing::TestWithParam<Form> {};

TEST_P(EveryForm, EqualsBruteForceWithAndWithoutEnumeration) {
  Random random(1);
  for (int round = 0; round < reference::Rounds(6); ++round) {
    SCOPED_TRACE(round);
    const Question given = RandomCase(GetParam(), round < 1 ? 12 : 9, random);
    const std::optional<Amount> optimum = given.BruteForce();
    SearchEnd end = SearchEnd::kProvenOptimum;
    EXPECT_EQ(SolveAndCheck(given, {.limits = {100'000'000}}, &end), optimum);
    EXPECT_EQ(end, SearchEnd::kProvenOptimum);
    const auto searched = SolveAndCheck(
        given, {.limits = {3'000'000}, .enumeration_work = 0, .proving = Proving::kNone}, &end);
    // Rounding hides differences from the search, which must then claim nothing.
    const bool blind =
        std::get<Weighing>(GetParam()) == Weighing::kRounded && end != SearchEnd::kProvenOptimum;
    EXPECT_TRUE(blind ? searched >= optimum : searched == optimum)
        << searched.value_or(-1) << " " << optimum.value_or(-1);
  }
}

TEST_P(EveryForm, IsNeverWorseThanItsStartOnLargerGraphs) {
  Random random(2);
  Question given = RandomCase(GetParam(), 150, random);
  // A target is certain to be within reach if some removal has reached it.
  const bool fewest = std::exchange(given.target, std::nullopt).has_value();
  const reference::Posed posed = given.Pose();
  InlineExecutor executor;
  const auto first = Search(posed.problem, {.limits = {4'000'000}}, {}, executor);
  ASSERT_TRUE(first.ok());
  EXPECT_EQ(first->best.figure, given.Count(first->best.nodes));
  if (fewest) given.target = first->best.figure;
  SearchOptions options{.seed = 9, .limits = {1}, .starts = {{}, AllNodes(*posed.graph), {0}}};
  options.starts.push_back(first->best.nodes);
  const std::optional<Amount> resumed = SolveAndCheck(given, options);
  ASSERT_TRUE(resumed);
  EXPECT_LE(resumed, given.Minimised(first->best.nodes));
}

// The same problem in thirds or sevenths, with a huge cost in place of protection.
TEST_P(EveryForm, ProvesTheSameOptimumWithAwkwardCosts) {
  Random random(6);
  for (int round = 0; round < 4; ++round) {
    SCOPED_TRACE(round);
    Question plain = RandomCase(GetParam(), 9, random);
    plain.costs.resize(plain.choices(), 1);
    const double divisor = round % 2 == 0 ? 3 : 7;
    Question awkward = plain;
    awkward.budget = (plain.budget += 1) / divisor;
    for (double& cost : awkward.costs)
      cost = cost == Costs::kProtected ? std::pow(10.0, 12 + random.Below(297)) : cost / divisor;
    InlineExecutor executor;
    const reference::Posed posed = awkward.Pose();
    const auto found = Search(posed.problem, {.limits = {3'000'000}}, {}, executor);
    const std::optional<Amount> optimum = plain.BruteForce();
    // Without one, the target takes a node of huge cost or is out of reach.
    EXPECT_TRUE(found.ok() || absl::IsFailedPrecondition(found.status())) << found.status();
    EXPECT_EQ(found.ok() ? plain.Minimised(found->best.nodes) : std::nullopt, optimum);
    EXPECT_TRUE(!optimum || found->end == SearchEnd::kProvenOptimum);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Weighable, EveryForm,
    testing::Combine(testing::Values(Statistic::kPairs, Statistic::kLargestComponent,
                                     Statistic::kSupplied),
                     testing::Bool(), testing::Bool(), testing::Bool(),
                     testing::Values(Weighing::kNone, Weighing::kWhole, Weighing::kRounded)));
INSTANTIATE_TEST_SUITE_P(Components, EveryForm,
                         testing::Combine(testing::Values(Statistic::kComponents), testing::Bool(),
                                          testing::Bool(), testing::Bool(),
                                          testing::Values(Weighing::kNone)));

// Asks for the result from the first moment on, and counts how often it is asked.
class OutOfTime final : public Executor {
 public:
  [[nodiscard]] int threads() const override { return 1; }
  std::unique_ptr<Task> Spawn(std::function<void()> body) override { return here_.Spawn(body); }
  Demand Yield() override {
    ++yields;
    return Demand::kFinish;
  }

  int yields = 0;

 private:
  InlineExecutor here_;
};

TEST(Starts, NeitherHoldOffTheEndNorSpoilTheFirstAnswer) {
  Random random(7);
  const Graph graph = reference::MakeGraph(40'000, SmallWorldEdges(40'000, 2, 0.01, random));
  const Problem problem = FewestPairs(graph, 4000);
  OutOfTime alone;
  const Value without = Search(problem, {}, {}, alone)->best.value;
  SearchOptions options;
  for (NodeId node = 0; node < 64; ++node) options.starts.push_back({node});
  OutOfTime burdened;
  const auto outcome = Search(problem, options, {}, burdened);
  EXPECT_EQ(outcome->best.value, without);
  EXPECT_GT(outcome->starts_skipped, 50);
  EXPECT_LT(burdened.yields, alone.yields + 60);  // Repairing one start takes hundreds.
}

TEST(PaperAlgorithm, AndItsAblationsEqualBruteForce) {
  Random random(3);
  for (int round = 0; round < reference::Rounds(24); ++round) {
    const Question given =
        RandomCase({Statistic::kPairs, false, false, false, Weighing::kNone}, 14, random);
    SearchOptions options{.algorithm = Algorithm::kPaper, .limits = {3'000'000}};
    if (round % 3 == 1) options.paper.improve.cut_rule = CutRule::kNone;
    if (round % 3 == 2) options.paper.first_improvement_factor = 3;
    EXPECT_EQ(SolveAndCheck(given, options), given.BruteForce()) << round;
  }
}

TEST(PaperAlgorithm, StartsFromThePredictedNodes) {
  // On a path of 29 the optimum removes every fifth node, which no random draw finds.
  Random random(4);
  const Graph graph = reference::MakeGraph(29, TreeEdges(29, 1, 0, random));
  SearchOptions options{.algorithm = Algorithm::kPaper, .limits = {100'000}};
  options.paper.improve.max_idle_swaps = 0;
  SearchHooks hooks;
  InlineExecutor executor;
  const Problem problem = FewestPairs(graph, 5);
  EXPECT_GT(Search(problem, options, hooks, executor)->first_population, 36);
  hooks.prior = [](const PriorRequest& /*request*/) {
    std::vector<float> scores(29, 0);
    for (int node = 4; node < 29; node += 5) scores[node] = 0.9F;
    return scores;
  };
  EXPECT_EQ(Search(problem, options, hooks, executor)->first_population, 36);
}

TEST(AutoAlgorithm, FindsTheKnownOptimumOfALongCycle) {
  // 20 cuts leave 20 paths of 30 nodes at best.
  Random random(5);
  const Graph graph = reference::MakeGraph(620, SmallWorldEdges(620, 1, 0, random));
  InlineExecutor executor(2);
  const auto outcome = Search(FewestPairs(graph, 20),
                              {.limits = {1'000'000'000}, .good_enough = 20 * 435}, {}, executor);
  EXPECT_EQ(outcome->best.value, 20 * 435);
  EXPECT_EQ(outcome->end, SearchEnd::kGoodEnough);
}

}  // namespace
}  // namespace k2ga

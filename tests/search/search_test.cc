#include "server/search/search.h"

#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "server/graph/generators.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

Value Recount(const Graph& graph, Objective objective, std::span<const NodeId> removed) {
  if (objective == Objective::kPairs) return reference::ConnectedPairs(graph, removed);
  const auto components = reference::Components(graph, removed);
  if (objective == Objective::kComponents) return std::ssize(components);
  size_t largest = 0;
  for (const auto& members : components) largest = std::max(largest, members.size());
  return static_cast<Value>(largest);
}

struct Case {
  Graph graph;
  std::vector<double> costs;
  Objective objective;
  double budget;
  std::optional<Value> target;

  [[nodiscard]] Problem ToProblem() const {
    const Costs units = target ? Costs(costs) : Costs(costs, budget);
    return {objective, units, target ? 0 : units.ToBudget(budget), target};
  }

  // What is minimised, or nothing if the nodes are not feasible.
  [[nodiscard]] std::optional<double> Minimised(std::span<const NodeId> nodes) const {
    double cost = 0;
    for (const NodeId node : nodes) {
      if (costs[node] == Costs::kProtected) return std::nullopt;
      cost += costs[node];
    }
    if (!target && cost > budget) return std::nullopt;
    const int sign = objective == Objective::kComponents ? -1 : 1;
    const Value value = sign * Recount(graph, objective, nodes);
    if (!target) return value;
    return value <= sign * *target ? std::optional(cost) : std::nullopt;
  }

  [[nodiscard]] std::optional<double> BruteForce() const {
    std::optional<double> best;
    for (int mask = 0; mask < 1 << graph.node_count(); ++mask) {
      std::vector<NodeId> nodes;
      for (NodeId node = 0; node < graph.node_count(); ++node) {
        if ((mask >> node & 1) != 0) nodes.push_back(node);
      }
      if (const std::optional<double> value = Minimised(nodes); value && (!best || value < best))
        best = value;
    }
    return best;
  }
};

// Criterion, fewest nodes, costs, protected nodes.
using Form = std::tuple<Objective, bool, bool, bool>;

Case RandomCase(const Form& form, NodeId most_nodes, Random& random) {
  const auto [objective, fewest, priced, guarded] = form;
  Graph graph = reference::RandomGraph(most_nodes / 2, most_nodes, random);
  const NodeId n = graph.node_count();
  std::vector<double> costs(n, 1);
  for (double& cost : costs) {
    if (priced) cost = random.Below(12) / 4.0;
    if (guarded && random.Chance(0.25)) cost = Costs::kProtected;
  }
  std::optional<Value> target;
  if (fewest) target = random.Below(objective == Objective::kPairs ? 2 * n : 2 * n / 3 + 1);
  return {std::move(graph), costs, objective, static_cast<double>(random.Below(n / 2 + 1)), target};
}

// Checks every answer on the way, and gives the last one's value.
std::optional<double> SolveAndCheck(const Case& given, const SearchOptions& options,
                                    SearchEnd* end = nullptr) {
  std::optional<double> last;
  SearchHooks hooks;
  hooks.on_solution = [&](const Solution& solution) {
    EXPECT_EQ(solution.objective, Recount(given.graph, given.objective, solution.nodes));
    EXPECT_EQ(std::set(solution.nodes.begin(), solution.nodes.end()).size(), solution.nodes.size());
    const std::optional<double> value = given.Minimised(solution.nodes);
    EXPECT_TRUE(value && (!last || value < last));
    last = value;
  };
  InlineExecutor executor(2);
  const auto outcome = Search(given.graph, given.ToProblem(), options, hooks, executor);
  EXPECT_EQ(outcome.ok(), last.has_value());
  if (!outcome.ok()) return std::nullopt;
  if (end != nullptr) *end = outcome->end;
  return given.Minimised(outcome->best.nodes);
}

class EveryForm : public testing::TestWithParam<Form> {};

TEST_P(EveryForm, EqualsBruteForceWithAndWithoutEnumeration) {
  Random random(1);
  for (int round = 0; round < 12; ++round) {
    SCOPED_TRACE(round);
    const Case given = RandomCase(GetParam(), round < 3 ? 14 : 10, random);
    const std::optional<double> optimum = given.BruteForce();
    SearchEnd end = SearchEnd::kProvenOptimum;
    EXPECT_EQ(SolveAndCheck(given, {}, &end), optimum);
    EXPECT_EQ(end, SearchEnd::kProvenOptimum);
    EXPECT_EQ(SolveAndCheck(given, {.work_limit = 3'000'000, .enumeration_work = 0}), optimum);
  }
}

TEST_P(EveryForm, IsNeverWorseThanItsStartOnLargerGraphs) {
  Random random(2);
  for (int round = 0; round < 3; ++round) {
    Case given = RandomCase(GetParam(), 200, random);
    // A target is certain to be within reach if some removal has reached it.
    Case within_budget{given.graph, given.costs, given.objective, given.budget};
    InlineExecutor executor;
    const auto first =
        Search(given.graph, within_budget.ToProblem(), {.work_limit = 5'000'000}, {}, executor);
    ASSERT_TRUE(first.ok());
    if (given.target) given.target = first->best.objective;
    SearchOptions options{.seed = 9, .work_limit = 1, .starts = {{}, AllNodes(given.graph), {0}}};
    options.starts.push_back(first->best.nodes);
    const std::optional<double> resumed = SolveAndCheck(given, options);
    ASSERT_TRUE(resumed);
    EXPECT_LE(resumed, given.Minimised(first->best.nodes));
  }
}

// The same problem in thirds or sevenths, with a huge cost in place of protection.
TEST_P(EveryForm, ProvesTheSameOptimumWithAwkwardCosts) {
  Random random(6);
  for (int round = 0; round < 8; ++round) {
    SCOPED_TRACE(round);
    const Case plain = RandomCase(GetParam(), 10, random);
    const double divisor = round % 2 == 0 ? 3 : 7;
    Case awkward = plain;
    awkward.budget /= divisor;
    for (double& cost : awkward.costs)
      cost = cost == Costs::kProtected ? std::pow(10.0, 12 + random.Below(297)) : cost / divisor;
    InlineExecutor executor;
    const auto found =
        Search(plain.graph, awkward.ToProblem(), {.work_limit = 3'000'000}, {}, executor);
    const std::optional<double> optimum = plain.BruteForce();
    // Without one, the target takes a node of huge cost or is out of reach.
    EXPECT_EQ(found.ok() ? plain.Minimised(found->best.nodes) : std::nullopt, optimum);
    EXPECT_TRUE(!optimum || found->end == SearchEnd::kProvenOptimum);
  }
}

INSTANTIATE_TEST_SUITE_P(Search, EveryForm,
                         testing::Combine(testing::Values(Objective::kPairs,
                                                          Objective::kLargestComponent,
                                                          Objective::kComponents),
                                          testing::Bool(), testing::Bool(), testing::Bool()));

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
  const Problem problem{.costs = Costs(40'000), .budget = 4000};
  OutOfTime alone;
  const Value without = Search(graph, problem, {}, {}, alone)->best.objective;
  SearchOptions options;
  for (NodeId node = 0; node < 64; ++node) options.starts.push_back({node});
  OutOfTime burdened;
  const auto outcome = Search(graph, problem, options, {}, burdened);
  EXPECT_EQ(outcome->best.objective, without);
  EXPECT_GT(outcome->starts_skipped, 50);
  EXPECT_LT(burdened.yields, alone.yields + 60);  // Repairing one start takes hundreds.
}

TEST(PaperAlgorithm, AndItsAblationsEqualBruteForce) {
  Random random(3);
  for (int round = 0; round < 24; ++round) {
    const Case given = RandomCase({Objective::kPairs, false, false, false}, 14, random);
    SearchOptions options{.algorithm = Algorithm::kPaper, .work_limit = 3'000'000};
    if (round % 3 == 1) options.paper.improve.cut_rule = CutRule::kNone;
    if (round % 3 == 2) options.paper.first_improvement_factor = 3;
    EXPECT_EQ(SolveAndCheck(given, options), given.BruteForce()) << round;
  }
}

TEST(PaperAlgorithm, StartsFromThePredictedNodes) {
  // On a path of 29 the optimum removes every fifth node, which no random draw finds.
  Random random(4);
  const Graph graph = reference::MakeGraph(29, TreeEdges(29, 1, 0, random));
  SearchOptions options{.algorithm = Algorithm::kPaper, .work_limit = 100'000};
  options.paper.improve.max_idle_swaps = 0;
  SearchHooks hooks;
  InlineExecutor executor;
  const Problem problem{.costs = Costs(29), .budget = 5};
  EXPECT_GT(Search(graph, problem, options, hooks, executor)->first_population, 36);
  hooks.prior = [](NodeId /*budget*/) {
    std::vector<float> scores(29, 0);
    for (int node = 4; node < 29; node += 5) scores[node] = 0.9F;
    return scores;
  };
  EXPECT_EQ(Search(graph, problem, options, hooks, executor)->first_population, 36);
}

TEST(AutoAlgorithm, FindsTheKnownOptimumOfALongCycle) {
  // 20 cuts leave 20 paths of 30 nodes at best.
  Random random(5);
  const Graph graph = reference::MakeGraph(620, SmallWorldEdges(620, 1, 0, random));
  InlineExecutor executor(2);
  const auto outcome = Search(graph, {.costs = Costs(620), .budget = 20},
                              {.work_limit = 1'000'000'000, .good_enough = 20 * 435}, {}, executor);
  EXPECT_EQ(outcome->best.objective, 20 * 435);
  EXPECT_EQ(outcome->end, SearchEnd::kGoodEnough);
}

}  // namespace
}  // namespace k2ga

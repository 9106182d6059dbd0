#include <absl/strings/match.h>
#include <gtest/gtest.h>

#include "server/search/objectives/components/exact/lp/branch_and_cut.h"
#include "server/search/objectives/components/exact/methods/frontiers.h"
#include "server/search/objectives/components/exact/methods/routed_search.h"
#include "server/search/objectives/components/exact/methods/routing.h"
#include "server/search/search.h"
#include "tests/support/question.h"

namespace k2ga {
namespace {

using reference::FreeMeter;
using reference::Question;
using reference::RandomCase;
using reference::Weighing;

// Asks for the result after so many yields.
class Impatient final : public Executor {
 public:
  explicit Impatient(int yields) : left_(yields) {}

  [[nodiscard]] int threads() const override { return 2; }
  std::unique_ptr<Task> Spawn(std::function<void()> body) override { return here_.Spawn(body); }
  Demand Yield() override { return --left_ < 0 ? Demand::kFinish : Demand::kContinue; }

 private:
  int left_;
  InlineExecutor here_;
};

// Mostly so little memory that frontiers, or a linear program with its fixed 1.5 MB, give up.
int64_t DrawRoom(Random& random) {
  const auto some = static_cast<int64_t>(random.LogUniform(1000, 100'000));
  return random.Pick(std::array<int64_t, 3>{some / 10, 1'500'000 + some, 1 << 30});
}

class Bounds : public testing::TestWithParam<Statistic> {};

TEST_P(Bounds, NeverPassTheOptimumWhereverTheSearchStops) {
  const Statistic objective = GetParam();
  Random random(static_cast<uint64_t>(objective));
  int proofs = 0;
  const int rounds = reference::Rounds(600);
  for (int round = 0; round < rounds; ++round) {
    SCOPED_TRACE(round);
    const auto weighing =
        static_cast<Weighing>(objective == Statistic::kComponents ? 0 : round % 3);
    const Question given = RandomCase(
        {objective, random.Chance(0.5), random.Chance(0.5), random.Chance(0.4), weighing}, 9,
        random);
    const std::optional<Amount> optimum = given.BruteForce();
    const int sign = objective == Statistic::kComponents && !given.target ? -1 : 1;
    std::vector<Amount> bounds;
    const SearchHooks hooks{.on_bound = [&](Amount bound) { bounds.push_back(sign * bound); }};
    const reference::Posed posed = given.Pose();
    Impatient executor(static_cast<int>(random.LogUniform(3, 200)));
    const auto outcome = Search(posed.problem,
                                {.seed = random.Next(),
                                 .limits = {20'000'000},
                                 .enumeration_work = 0,
                                 .proving = Proving::kEager,
                                 .proof_bytes = DrawRoom(random)},
                                hooks, executor);
    if (!optimum || !outcome.ok()) {
      ASSERT_TRUE(absl::IsFailedPrecondition(outcome.status())) << outcome.status();
      // Only a number of components can be within reach and not yet reached.
      const bool so_far = absl::StrContains(outcome.status().message(), "so far");
      ASSERT_TRUE(!optimum || (so_far && objective == Statistic::kComponents)) << outcome.status();
      continue;
    }
    ASSERT_TRUE(std::ranges::adjacent_find(bounds, std::greater_equal()) == bounds.end());
    ASSERT_LE(bounds.back(), sign * outcome->bound);
    ASSERT_LE(sign * outcome->bound, *optimum);
    if (outcome->end == SearchEnd::kProvenOptimum) {
      ASSERT_EQ(given.Minimised(outcome->best.nodes), optimum);
      ASSERT_EQ(sign * outcome->bound, *optimum);
      ++proofs;
    }
    // No node is idle, unless it is nodes that go for the most components.
    const bool exempt = objective == Statistic::kComponents && !given.links;
    for (const NodeId node : exempt ? std::vector<NodeId>() : outcome->best.nodes) {
      std::vector<NodeId> others = outcome->best.nodes;
      std::erase(others, node);
      ASSERT_NE(given.Count(others), outcome->best.figure);
    }
  }
  EXPECT_GT(proofs, rounds / 3);
}

INSTANTIATE_TEST_SUITE_P(Search, Bounds,
                         testing::Values(Statistic::kPairs, Statistic::kLargestComponent,
                                         Statistic::kComponents, Statistic::kSupplied));

constexpr int64_t kAmpleRoom = 1 << 30;

using MakeMethod =
    std::function<std::unique_ptr<Method>(const Subproblem&, const Kernel&, const Removal&)>;

// From a poor removal and with no heuristic, the method must find the optimum and prove it.
// If it may give up, it must do so now and then, and its bound must hold.
void ExpectToSolveAlone(const MakeMethod& make, Statistic objective, int rounds, NodeId most_nodes,
                        bool may_give_up = false) {
  Random random(1);
  int solved = 0;
  int given_up = 0;
  for (int round = 0; round < rounds; ++round) {
    SCOPED_TRACE(round);
    const auto weighing =
        static_cast<Weighing>(objective == Statistic::kComponents ? 0 : round % 2);
    Question given =
        RandomCase({objective, round % 3 == 0, random.Chance(0.5), random.Chance(0.3), weighing},
                   most_nodes, random);
    const reference::Posed posed = given.Pose();
    const Problem& problem = posed.problem;
    const Subproblem subproblem{
        given.target ? Constraint{0, problem.target()->value} : Constraint{problem.budget()->most},
        *posed.graph, problem.costs, posed.objective->measure()};
    Removal best = subproblem.Count(
        given.target ? subproblem.costs.Removable() : std::vector<NodeId>(), FreeMeter());
    // The methods are not run where there is nothing to find or to choose.
    if (!best.found() || best.value == 0) continue;
    const Kernel kernel(subproblem, Challenge(subproblem, best.value).budget(), FreeMeter());
    if (kernel.choices() == 0) continue;

    const std::unique_ptr<Method> method = make(subproblem, kernel, best);
    Workspace workspace;
    Incumbent incumbent(std::numeric_limits<Value>::min(), {});
    InlineExecutor executor;
    while (const auto step = method->Plan({subproblem, best.value}, 1 + random.Below(100'000))) {
      Trial trial(Meter(executor), random.Next(), incumbent, false);
      step->run(trial, workspace);
      step->absorb(trial);
      if (trial.best().value < best.value) best = trial.best();
    }
    if (may_give_up && method->bound() < best.value) {
      ++given_up;
      const Amount bound = given.target
                               ? problem.costs.AmountOf(std::max<Value>(0, method->bound()))
                               : posed.objective->FigureOf(std::max<Value>(0, method->bound()));
      ASSERT_LE(bound, given.BruteForce());
      continue;
    }
    ASSERT_EQ(given.Minimised(best.nodes), given.BruteForce());
    ASSERT_EQ(method->bound(), best.value);
    ++solved;
  }
  EXPECT_GT(solved + given_up, rounds / 4);
  EXPECT_EQ(given_up > 0, may_give_up);
}

TEST(BranchAndCut, SolvesAlone) {
  ExpectToSolveAlone(
      [](const auto&... given) { return BranchAndCut(given..., kAmpleRoom, FreeMeter()); },
      Statistic::kPairs, 250, 11);
}

TEST(BranchAndCut, LeavesATrueBoundWhenItsMemoryRunsOut) {
  Random random(2);
  const auto make = [&](const auto&... given) {
    return BranchAndCut(given..., 1'500'000 + random.Below(80'000), FreeMeter());
  };
  ExpectToSolveAlone(make, Statistic::kPairs, 250, 11, /*may_give_up=*/true);
}

TEST(RoutedSearch, SolvesAlone) {
  ExpectToSolveAlone([](const auto&... given) { return SearchByRoutes(given..., FreeMeter()); },
                     Statistic::kPairs, 250, 10);
}

TEST(Frontiers, SolveAloneForEachMeasure) {
  const auto make = [](const Subproblem& subproblem, const auto&... /*others*/) {
    return SolveByFrontiers(subproblem, subproblem.costs.total(), kUnlimitedWork, kAmpleRoom,
                            FreeMeter());
  };
  for (const Statistic objective :
       {Statistic::kPairs, Statistic::kComponents, Statistic::kSupplied})
    ExpectToSolveAlone(make, objective, 150, 9);
}

TEST(Routing, OverTreesOrFromEachNodeLeavesNoRemovalBelowItsCeilings) {
  Random random(3);
  for (int round = 0; round < 100; ++round) {
    const Graph graph =
        reference::RandomlyWeighted(reference::RandomGraph(10, 60, random), round % 3 * 20, random);
    const Costs costs(graph.node_count());
    const Subproblem subproblem{{2}, graph, costs};
    const Kernel kernel(subproblem, 2, FreeMeter());
    if (kernel.choices() == 0) continue;
    Routing routing(kernel, round % 2 == 0);
    routing.Advance(2, FreeMeter().spent() + random.Below(100'000), random, FreeMeter());
    const Ceilings ceilings = routing.Average(FreeMeter());
    for (size_t i = 0; i < ceilings.order().size(); ++i) {
      ASSERT_LE(ceilings.Tally(0, 0, ceilings.CeilingAt(i)),
                reference::ConnectedPairs(graph, kernel.Expand(ceilings.order().subspan(i, 1))));
    }
    // A forest carries every pair.
    if (round % 2 == 0 && routing.rounds() > 0) {
      EXPECT_NEAR(static_cast<double>(ceilings.Tally(0)),
                  static_cast<double>(reference::ConnectedPairs(graph, {})), 0.01);
    }
  }
}

TEST(Search, EndsAtOnceWhereNoNodeCanShrinkEveryLargestComponent) {
  std::vector<Edge> edges;
  for (NodeId node = 0; node < 500; ++node)
    edges.push_back({node, node / 10 * 10 + (node + 1) % 10});
  const Graph cycles = reference::MakeGraph(500, edges);
  InlineExecutor executor;
  for (const auto& [budget, largest, removed] :
       {std::array{1, 10, 0}, {49, 10, 0}, {99, 9, 50}, {100, 4, 100}}) {
    const auto outcome =
        Search({std::make_shared<ComponentObjective>(cycles, Statistic::kLargestComponent),
                Costs(500), Budget{budget}},
               {.limits = {500'000'000}}, {}, executor);
    EXPECT_EQ(std::tuple(outcome->end, outcome->best.value, outcome->best.cost),
              std::tuple(SearchEnd::kProvenOptimum, largest, removed));
  }
}

}  // namespace
}  // namespace k2ga

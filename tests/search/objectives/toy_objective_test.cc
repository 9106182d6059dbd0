// A whole new objective, and every goal solved with it. Nothing in the search knows of it.
#include <gtest/gtest.h>

#include "server/search/objectives/general/general_objective.h"
#include "server/search/search.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

// The sum of the squared degrees of what is left.
class SquaredDegrees final : public GeneralObjective {
 public:
  explicit SquaredDegrees(const Graph& graph) : GeneralObjective(graph, {}) {}

  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const override {
    meter.Spend(graph().traversal_work());
    const std::vector<uint8_t> gone = Flags(graph(), removed);
    Value sum = 0;
    for (NodeId node = 0; node < graph().node_count(); ++node) {
      const auto is_kept = [&](NodeId other) { return gone[other] == 0; };
      const Value degree = std::ranges::count_if(graph().Neighbours(node), is_kept);
      sum += is_kept(node) ? degree * degree : 0;
    }
    return sum;
  }
};

constexpr double kInfeasible = std::numeric_limits<double>::infinity();

// The best score of any sequence that goes on from `taken`, found by trying them all.
// NOLINTNEXTLINE(misc-no-recursion): a sequence has eight nodes at most.
double BruteForce(const Problem& problem, const std::vector<double>& costs,
                  const std::vector<NodeId>& taken, double spent, double area) {
  const Value left = problem.objective->Count(taken, reference::FreeMeter());
  if (!taken.empty()) area += costs[taken.back()] * static_cast<double>(left);
  const auto [budget, target, order] =
      std::tuple(problem.budget(), problem.target(), problem.order());
  if (budget != nullptr && spent > problem.costs.AmountOf(budget->most)) return kInfeasible;
  if (target != nullptr && left <= target->value) return spent;
  if (order != nullptr && left <= order->end.value) return area / static_cast<double>(order->whole);
  double best = budget != nullptr ? static_cast<double>(left) : kInfeasible;
  // Where only the set matters, it is tried in ascending order.
  const NodeId first = order != nullptr || taken.empty() ? 0 : taken.back();
  for (NodeId node = first; node < std::ssize(costs); ++node) {
    if (costs[node] == Costs::kProtected || std::ranges::count(taken, node) > 0) continue;
    std::vector<NodeId> more = taken;
    more.push_back(node);
    best = std::min(best, BruteForce(problem, costs, more, spent + costs[node], area));
  }
  return best;
}

// The parameter says whether the exact methods may run, or the exchange search is on its own.
class ToyObjective : public testing::TestWithParam<bool> {};

TEST_P(ToyObjective, EqualsBruteForceUnderEveryGoalWithCostsAndProtectedNodes) {
  Random random(29);
  for (int round = 0; round < 3 * reference::Rounds(16); ++round) {
    SCOPED_TRACE(round);
    const Graph graph = reference::RandomGraph(6, 8, random);
    std::vector<double> costs(graph.node_count());
    for (double& cost : costs)
      cost = random.Chance(0.2) ? Costs::kProtected : random.Below(9) / 4.0;
    const auto toy = std::make_shared<SquaredDegrees>(graph);
    const auto whole = static_cast<Amount>(toy->Count({}, reference::FreeMeter()));
    Problem problem{toy, Costs(costs), toy->TargetOf(whole * random.Unit())};
    if (round % 3 == 1) problem.goal = Budget{problem.costs.ToBudget(3 * random.Unit())};
    if (round % 3 == 2) problem.goal = Order::Until(random.Unit() / 2, whole, *toy);

    SearchOptions options{.limits = {20'000'000}};
    if (!GetParam())
      options = {.limits = {5'000'000}, .enumeration_work = 0, .proving = Proving::kNone};
    InlineExecutor executor(2);
    const auto outcome = Search(problem, options, {}, executor);
    const double optimum = BruteForce(problem, costs, {}, 0, 0);
    ASSERT_EQ(outcome.ok(), optimum != kInfeasible) << outcome.status();
    if (!outcome.ok()) continue;
    const Solution& best = outcome->best;
    EXPECT_DOUBLE_EQ(best.score, optimum);
    EXPECT_EQ(best.value, toy->Count(best.nodes, reference::FreeMeter()));
    for (const NodeId node : best.nodes) EXPECT_NE(costs[node], Costs::kProtected);
    EXPECT_TRUE(!GetParam() || outcome->end == SearchEnd::kProvenOptimum);
  }
}

INSTANTIATE_TEST_SUITE_P(, ToyObjective, testing::Bool());

}  // namespace
}  // namespace k2ga

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <set>

#include "server/search/objectives/components/order/sequencing.h"
#include "server/search/objectives/near_pairs/near_pairs_objective.h"
#include "server/search/search.h"
#include "tests/support/question.h"

namespace k2ga {
namespace {

using reference::FreeMeter;

// The statistic, whether there are costs and protection, whether links go, and the weights.
using OrderForm = std::tuple<Statistic, bool, bool, reference::Weighing>;

// An order's problem, with plain code to count it.
struct OrderCase {
  // With about `most` nodes, or links, to choose from. With a distance, the form must be plain
  // pairs.
  OrderCase(const OrderForm& form, NodeId most, Random& random, int distance = 0)
      : question(reference::RandomCase(
            {std::get<0>(form), false, std::get<1>(form), std::get<2>(form), std::get<3>(form)},
            most, random)),
        distance(distance),
        percent(random.Pick(std::array{0, 10, 25, 50, 75})) {
    question.budget = 0;
    question.costs.resize(question.choices(), 1);
    posed = question.Pose();
    if (distance > 0) {
      const auto near = std::make_shared<NearPairsObjective>(*posed.graph, distance);
      InlineExecutor executor;
      EXPECT_TRUE(near->Prepare(Seconds(1e6), {}, executor).ok());
      posed.problem.objective = near;
    }
    posed.problem.goal = Order::Until(percent / 100.0, Whole(), *posed.problem.objective);
  }

  [[nodiscard]] Amount Whole() const {
    Amount sum = 0;
    Amount pairs = 0;
    for (NodeId node = 0; node < question.network.node_count(); ++node) {
      const Amount weight = question.weights.empty() ? 1 : question.weights[node];
      pairs += sum * weight;
      sum += weight;
    }
    const Amount whole = question.objective == Statistic::kPairs ? pairs : sum;
    return whole > 0 ? whole : 1;
  }

  [[nodiscard]] Amount Left(std::span<const NodeId> removed) const {
    return distance > 0 ? reference::PairsWithin(question.network, removed, distance)
                        : question.Count(removed);
  }

  [[nodiscard]] double CostOf(NodeId node) const {
    return question.costs.at(node - question.first());
  }

  // Infinite if the order is too short. `length` is that of the part that counts.
  double Area(std::span<const NodeId> order, size_t& length) const {
    const Amount whole = Whole();
    Amount area = 0;
    length = 0;
    for (Amount left = Left({}); left > 0 && 100 * left >= percent * whole;) {
      if (length == order.size()) return std::numeric_limits<double>::infinity();
      left = Left(order.first(++length));
      area += CostOf(order[length - 1]) * left;
    }
    return static_cast<double>(area / whole);
  }

  [[nodiscard]] std::vector<NodeId> Removable() const {
    std::vector<NodeId> nodes;
    for (NodeId i = 0; i < question.choices(); ++i) {
      if (question.costs[i] >= 0) nodes.push_back(question.first() + i);
    }
    return nodes;
  }

  [[nodiscard]] bool WithinReach() const {
    size_t length = 0;
    return Area(Removable(), length) < std::numeric_limits<double>::infinity();
  }

  [[nodiscard]] double BruteForce() const {
    std::vector<NodeId> order = Removable();
    double best = std::numeric_limits<double>::infinity();
    for (bool more = true; more; more = std::ranges::next_permutation(order).found) {
      size_t length = 0;
      best = std::min(best, Area(order, length));
      // What follows the end makes no difference.
      std::sort(order.begin() + static_cast<int64_t>(length), order.end(), std::greater());
    }
    return best;
  }

  // Checks every answer on the way. Nothing if the goal is out of reach.
  [[nodiscard]] std::optional<SearchOutcome> Solve(const SearchOptions& options) const {
    double last = std::numeric_limits<double>::infinity();
    const auto check = [&](const Solution& solution) {
      size_t length = 0;
      const Curve curve = solution.curve.value_or(Curve());
      EXPECT_DOUBLE_EQ(curve.area, Area(solution.nodes, length));
      EXPECT_EQ(std::set(solution.nodes.begin(), solution.nodes.end()).size(), length);
      EXPECT_DOUBLE_EQ(solution.figure, Left(solution.nodes));
      EXPECT_TRUE(
          std::ranges::all_of(solution.nodes, [&](NodeId node) { return CostOf(node) >= 0; }));
      EXPECT_LT(curve.area, std::exchange(last, curve.area));
    };
    InlineExecutor executor(2);
    auto outcome = Search(posed.problem, options, {.on_solution = check}, executor);
    EXPECT_EQ(outcome.status().code(),
              WithinReach() ? absl::StatusCode::kOk : absl::StatusCode::kFailedPrecondition);
    return outcome.ok() ? std::optional(*std::move(outcome)) : std::nullopt;
  }

  reference::Question question;
  int distance;
  int percent;
  reference::Posed posed;
};

double AreaIn(const std::optional<SearchOutcome>& outcome) {
  return outcome ? outcome->best.curve.value_or(Curve()).area
                 : std::numeric_limits<double>::infinity();
}

class EveryOrder : public testing::TestWithParam<OrderForm> {
 protected:
  OrderCase Draw(NodeId most) { return {GetParam(), most, random_}; }
  // Rounding hides differences from the search, which must then claim nothing.
  [[nodiscard]] static bool Rounded() {
    return std::get<3>(GetParam()) == reference::Weighing::kRounded;
  }

  Random random_{18};
};

TEST_P(EveryOrder, EqualsBruteForceWithAndWithoutTheExactMethod) {
  for (int round = 0; round < reference::Rounds(8); ++round) {
    SCOPED_TRACE(round);
    const OrderCase given = Draw(7);
    const double optimum = given.BruteForce();
    for (const Work enumeration : {Work{100'000'000}, Work{0}}) {
      const auto found = given.Solve({.limits = {3'000'000}, .enumeration_work = enumeration});
      const bool proven = !found || found->end == SearchEnd::kProvenOptimum;
      EXPECT_TRUE(proven || Rounded() || enumeration == 0);
      EXPECT_DOUBLE_EQ(Rounded() && !proven ? std::min(AreaIn(found), optimum) : AreaIn(found),
                       optimum);
    }
  }
}

TEST_P(EveryOrder, TheSearchFindsWhatTheExactMethodProves) {
  for (int round = 0; round < (Rounded() ? 0 : reference::Rounds(4)); ++round) {
    SCOPED_TRACE(round);
    const OrderCase given = Draw(14);
    EXPECT_DOUBLE_EQ(AreaIn(given.Solve({.limits = {30'000'000}, .enumeration_work = 0})),
                     AreaIn(given.Solve({.limits = {100'000'000}})));
  }
}

TEST_P(EveryOrder, IsNoWorseThanItsStartOrTheBaselines) {
  for (int round = 0; round < 2; ++round) {
    // In a larger case one node has nearly all the rounded weight, and no link changes that.
    const NodeId most = Rounded() ? 19 : 60;
    OrderCase given = Draw(most);
    while (!given.WithinReach()) given = Draw(most);
    const std::optional<SearchOutcome> first = given.Solve({.limits = {10'000'000}});
    const SearchOutcome found = first.value_or(SearchOutcome());
    ASSERT_EQ(found.baselines.size(), given.question.links ? 2 : 3);
    for (const Baseline& baseline : found.baselines) EXPECT_LE(AreaIn(first), baseline.curve.area);
    EXPECT_LE(AreaIn(given.Solve(
                  {.limits = {1}, .starts = {{given.question.first()}, found.best.nodes}})),
              AreaIn(first));
  }
}

TEST_P(EveryOrder, ResequencingKeepsTheNodesAndNeverAddsArea) {
  int improved = 0;
  // Where one weight outweighs the rest, few cases have anything to gain.
  for (int round = 0; round < 30 || (improved <= 2 && round < 300); ++round) {
    const OrderCase given = Draw(30);
    const OrderProblem posed{*given.posed.objective, given.posed.problem};
    std::vector<NodeId> before = given.Removable();
    random_.Shuffle(before);
    std::vector<NodeId> after = before;
    Resequence(posed, {1 + random_.Below(30), random_.Below(2) == 1, 1}, after, random_,
               FreeMeter());
    EXPECT_TRUE(std::ranges::is_permutation(before, after));
    size_t length = 0;
    EXPECT_TRUE(Rounded() || given.Area(after, length) <= given.Area(before, length));
    improved += given.Area(after, length) < given.Area(before, length) ? 1 : 0;
  }
  EXPECT_GT(improved, 2);
}

INSTANTIATE_TEST_SUITE_P(
    , EveryOrder,
    testing::Combine(testing::Values(Statistic::kPairs, Statistic::kLargestComponent,
                                     Statistic::kSupplied),
                     testing::Bool(), testing::Bool(),
                     testing::Values(reference::Weighing::kNone, reference::Weighing::kWhole,
                                     reference::Weighing::kRounded)));

TEST(OrderOfNearPairs, EqualsBruteForceWithoutTheExactMethod) {
  Random random(19);
  for (int round = 0; round < reference::Rounds(16); ++round) {
    SCOPED_TRACE(round);
    const OrderCase given({Statistic::kPairs, round % 2 == 0, false, reference::Weighing::kNone}, 7,
                          random, 1 + round % 3);
    EXPECT_DOUBLE_EQ(AreaIn(given.Solve({.limits = {3'000'000}, .enumeration_work = 0})),
                     given.BruteForce());
  }
}

TEST(Order, EndsStrictlyBelowTheShare) {
  const Graph graph = reference::MakeGraph(1, {});
  const ComponentObjective objective(graph);
  const auto end = [&](double until, Amount whole) {
    return Order::Until(until, whole, objective).end.value;
  };
  EXPECT_EQ(end(0.1, 30), 2);
  EXPECT_EQ(end(0.1, 31), 3);
  EXPECT_EQ(end(0.07, 100), 6);
  EXPECT_EQ(end(0.5, 10), 4);
  EXPECT_EQ(end(0, 10), 0);
}

}  // namespace
}  // namespace k2ga

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "server/graph/generators.h"
#include "server/search/objectives/near_pairs/near_pairs_objective.h"
#include "server/search/schedule/schedule.h"
#include "server/search/search.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::FreeMeter;
using reference::PairsWithin;

std::shared_ptr<NearPairsObjective> Prepared(const Graph& graph, int distance) {
  const auto objective = std::make_shared<NearPairsObjective>(graph, distance);
  InlineExecutor executor(2);
  EXPECT_TRUE(objective->Prepare(Seconds(1e6), {}, executor).ok());
  return objective;
}

TEST(NearPairs, CountsAndEffectsEqualPlainSearches) {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    SCOPED_TRACE(round);
    // Some have more nodes near one than a batch holds.
    const Graph graph = round < 6 ? reference::RandomGraph(300, 560, random)
                                  : reference::RandomGraph(2, 70, random);
    const int distance = round < 6 ? 4 + 5 * round : 1 + round % 9;
    std::vector<NodeId> removed =
        reference::RandomNodes(graph, 1 + graph.node_count() / 20, random);
    const auto objective = Prepared(graph, distance);
    const Value pairs = PairsWithin(graph, removed, distance);
    EXPECT_EQ(objective->Count(removed, FreeMeter()), pairs);
    NearPairs near(*objective, distance);
    near.Reset(removed);
    const NodeId node = removed.back();
    removed.pop_back();
    const Value effect = PairsWithin(graph, removed, distance) - pairs;
    EXPECT_EQ(near.Effect(node, FreeMeter()), effect);
    near.SetRemoved(node, false);
    EXPECT_EQ(near.Effect(node, FreeMeter()), effect);
  }
}

TEST(PairCount, CountsALargeGraphWhoseSearchesHardlyOverlap) {
  Random random(5);
  const Graph graph = reference::MakeGraph(30'000, UniformEdges(30'000, 60'000, random));
  const std::vector<NodeId> removed = reference::RandomNodes(graph, 1000, random);
  const std::vector<uint8_t> gone = Flags(graph, removed);
  std::set<std::pair<NodeId, NodeId>> near;
  for (NodeId middle = 0; middle < graph.node_count(); ++middle) {
    std::vector<NodeId> star(graph.Neighbours(middle).begin(), graph.Neighbours(middle).end());
    star.push_back(middle);
    std::erase_if(star, [&](NodeId node) { return gone[node] != 0 || gone[middle] != 0; });
    for (const NodeId first : star) {
      for (const NodeId second : star) {
        if (first < second) near.emplace(first, second);
      }
    }
  }
  EXPECT_EQ(Prepared(graph, 2)->Count(removed, FreeMeter()), near.size());
}

TEST(PairCount, ALongCountFailsAtItsDeadline) {
  Random random(6);
  const Graph graph = reference::MakeGraph(30'000, UniformEdges(30'000, 60'000, random));
  InlineExecutor executor;
  EXPECT_TRUE(absl::IsResourceExhausted(
      NearPairsObjective(graph, 20).Prepare(Seconds(1e6), Deadline::In({}), executor)));
}

TEST(PairCount, ALongCountEndsAtAStopAndAShortOneGoesOn) {
  Random random(6);
  const Graph graph = reference::MakeGraph(30'000, UniformEdges(30'000, 60'000, random));
  InlineExecutor inner;
  Schedule stopped(inner, {.deadline = Deadline::In({}), .early = true});
  const auto count = [&](int distance) {
    return NearPairsObjective(graph, distance).Prepare(Seconds(1e6), {}, stopped);
  };
  EXPECT_TRUE(absl::IsAborted(count(20)));
  EXPECT_TRUE(count(1).ok());
}

TEST(NearPairs, TheEffectOfAHubSpansSeveralBatches) {
  Random random(2);
  std::vector<Edge> edges;
  for (NodeId node = 1; node < 900; ++node) {
    edges.push_back({node, node < 400 ? 0 : 1 + random.Below(node - 1)});
    if (random.Chance(0.6)) edges.push_back({node, 1 + random.Below(899)});
  }
  const Graph graph = reference::MakeGraph(900, edges);
  for (const int distance : {2, 3, 4, 5}) {
    EXPECT_EQ(NearPairs(NearPairsObjective(graph, distance), distance).Effect(0, FreeMeter()),
              PairsWithin(graph, {}, distance) - PairsWithin(graph, {{0}}, distance));
  }
}

// A problem with a distance, with plain code to count it.
struct DistanceCase {
  DistanceCase(bool fewest, bool priced, NodeId most, Random& random)
      : graph(reference::RandomGraph(most / 2, most, random)),
        distance(1 + random.Below(4)),
        costs(graph.node_count(), 1),
        budget(random.Below(5)) {
    for (double& cost : costs) {
      if (priced) cost = random.Chance(0.2) ? Costs::kProtected : random.Below(12) / 4.0;
    }
    if (fewest) target = random.Below(1 + PairsWithin(graph, {}, distance));
  }

  // Nothing if the removal is not feasible.
  [[nodiscard]] std::optional<double> Minimised(std::span<const NodeId> removed) const {
    double cost = 0;
    for (const NodeId node : removed) {
      if (costs[node] < 0) return std::nullopt;
      cost += costs[node];
    }
    if (!target && cost > budget) return std::nullopt;
    const auto pairs = static_cast<double>(PairsWithin(graph, removed, distance));
    if (!target) return pairs;
    return pairs <= *target ? std::optional(cost) : std::nullopt;
  }

  [[nodiscard]] std::optional<double> BruteForce() const {
    std::optional<double> best;
    for (int mask = 0; mask < 1 << graph.node_count(); ++mask) {
      std::vector<NodeId> removed = AllNodes(graph);
      std::erase_if(removed, [&](NodeId node) { return (mask >> node & 1) == 0; });
      if (const auto value = Minimised(removed); value && (!best || value < best)) best = value;
    }
    return best;
  }

  // Checks every answer and bound on the way, and gives the last one's value.
  std::optional<double> Solve(const SearchOptions& options, std::optional<double> optimum,
                              SearchEnd& end) const {
    Problem problem{Prepared(graph, distance), Costs(costs)};
    problem.goal = Budget{problem.costs.ToBudget(budget)};
    if (target) problem.goal = problem.objective->TargetOf(*target);
    std::optional<double> last;
    SearchHooks hooks;
    hooks.on_solution = [&](const Solution& solution) {
      EXPECT_EQ(solution.value, PairsWithin(graph, solution.nodes, distance));
      EXPECT_EQ(std::set(solution.nodes.begin(), solution.nodes.end()).size(),
                solution.nodes.size());
      const std::optional<double> value = Minimised(solution.nodes);
      EXPECT_TRUE(value && (!last || value < last));
      last = value;
    };
    hooks.on_bound = [&](Amount bound) { EXPECT_LE(bound, optimum.value_or(bound)); };
    InlineExecutor executor(2);
    const auto outcome = Search(problem, options, hooks, executor);
    EXPECT_EQ(outcome.status().code(),
              last ? absl::StatusCode::kOk : absl::StatusCode::kFailedPrecondition);
    if (outcome.ok()) end = outcome->end;
    return last;
  }

  Graph graph;
  int distance;
  std::vector<double> costs;
  double budget;
  std::optional<Amount> target;
};

class EveryDistanceForm : public testing::TestWithParam<std::tuple<bool, bool>> {};

TEST_P(EveryDistanceForm, EqualsBruteForceWithAndWithoutProofs) {
  Random random(3);
  for (int round = 0; round < reference::Rounds(20); ++round) {
    SCOPED_TRACE(round);
    const DistanceCase given(std::get<0>(GetParam()), std::get<1>(GetParam()), 11, random);
    const std::optional<double> optimum = given.BruteForce();
    SearchEnd end = SearchEnd::kProvenOptimum;
    EXPECT_EQ(given.Solve({.limits = {300'000'000}}, optimum, end), optimum);
    EXPECT_EQ(end, SearchEnd::kProvenOptimum);
    EXPECT_EQ(given.Solve({.limits = {10'000'000}, .proving = Proving::kNone}, optimum, end),
              optimum);
  }
}

TEST_P(EveryDistanceForm, CountsExactlyOnLargerGraphsFromAnyStart) {
  Random random(4);
  for (int round = 0; round < 3; ++round) {
    const DistanceCase given(std::get<0>(GetParam()), std::get<1>(GetParam()), 120, random);
    const std::vector<NodeId> all = Costs(given.costs).Removable();
    SearchEnd end{};
    const std::optional<double> value =
        given.Solve({.limits = {10'000'000}, .starts = {AllNodes(given.graph), {1}}}, {}, end);
    EXPECT_EQ(value.has_value(), !given.target || given.Minimised(all));
  }
}

INSTANTIATE_TEST_SUITE_P(, EveryDistanceForm, testing::Combine(testing::Bool(), testing::Bool()));

}  // namespace
}  // namespace k2ga

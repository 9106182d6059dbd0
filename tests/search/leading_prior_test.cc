#include <gtest/gtest.h>

#include <numeric>
#include <utility>

#include "server/search/objectives/components/component_objective.h"
#include "server/search/search.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

// A cycle that is large enough to be renumbered, and numbered at random.
Graph ShuffledCycle() {
  std::vector<NodeId> nodes(60'000);
  std::iota(nodes.begin(), nodes.end(), 0);
  Random(1).Shuffle(nodes);
  std::vector<Edge> edges{{nodes.back(), nodes.front()}};
  for (size_t place = 1; place < nodes.size(); ++place)
    edges.push_back({nodes[place - 1], nodes[place]});
  return reference::MakeGraph(60'000, edges);
}

TEST(LeadingPrior, IsAskedOnceInTheSearchsNumberingAndGivesTheFirstPopulation) {
  int calls = 0;
  const auto every_6000th = [&](const Graph& graph, NodeId /*budget*/, bool /*leads*/) {
    ++calls;
    std::vector<float> scores(graph.node_count(), 0);
    NodeId last = graph.Neighbours(0)[0];
    for (NodeId node = 0, step = 0; step < graph.node_count(); ++step) {
      if (step % 6000 == 0) scores[node] = 1;
      node = graph.Neighbours(node)[0] ^ graph.Neighbours(node)[1] ^ std::exchange(last, node);
    }
    return scores;
  };
  InlineExecutor executor;
  const Graph cycle = ShuffledCycle();
  const auto outcome = Search(FewestPairs(cycle, 10), {.limits = {30'000'000}},
                              {.prior = every_6000th, .prior_leads = true}, executor);
  EXPECT_EQ(calls, 1);
  EXPECT_EQ(outcome->first_population, 10 * Pairs(5999));
}

TEST(LeadingPrior, ChangesNothingIfItGivesNothingAndIsNotAskedBeforeAnEnumeration) {
  const Graph graph = ShuffledCycle();
  int calls = 0;
  const auto nothing = [&](const Graph& /*graph*/, NodeId /*budget*/, bool /*leads*/) {
    ++calls;
    return std::vector<float>();
  };
  const auto solve = [&](NodeId budget, const SearchHooks& hooks) {
    InlineExecutor executor;
    return Search(FewestPairs(graph, budget), {.limits = {30'000'000}}, hooks, executor)
        ->best.nodes;
  };
  const SearchHooks leading{.prior = nothing, .prior_leads = true};
  EXPECT_EQ(solve(1, leading).size(), 1);
  EXPECT_EQ(calls, 0);
  EXPECT_EQ(solve(10, leading), solve(10, {}));
  EXPECT_EQ(calls, 1);
}

}  // namespace
}  // namespace k2ga

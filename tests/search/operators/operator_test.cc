#include "server/search/operators/operator.h"

#include <gtest/gtest.h>

#include <set>

#include "server/graph/generators.h"
#include "server/search/construction/greedy_removal.h"
#include "tests/search/question.h"

namespace k2ga {
namespace {

TEST(Operators, EachGivesAnExactFeasibleOffspringWhereItSuits) {
  Random random(1);
  std::set<std::string_view> ran;
  for (int round = 0; round < 20; ++round) {
    // Some have a giant with a hub.
    const Graph network = round % 5 == 0
                              ? reference::MakeGraph(2000, PreferentialEdges(2000, 2, 0, random))
                              : reference::RandomGraph(60, 400, random);
    // Some have weights, links or sources.
    reference::Question question{network, round % 4 == 3 ? Objective::kSupplied : Objective::kPairs,
                                 round % 3 == 1};
    for (NodeId node = 0; round % 7 > 3 && node < network.node_count(); ++node)
      question.weights.push_back(random.Chance(0.05) ? 500 : random.Below(9));
    if (round % 4 == 3) question.sources = reference::RandomNodes(network, 5, random);
    const reference::Posed posed = question.Pose();
    const Graph& graph = posed.graph;
    const Problem& problem = posed.problem;
    const Costs& costs = problem.costs;
    const Cost budget = 1 + random.Below(round % 5 == 0 ? 30 : network.node_count() / 4);
    const Subproblem subproblem{
        graph, costs,         std::min(budget, costs.total()), MeasureOf(question.objective, graph),
        {},    question.links};
    const FoldedGraph folded(graph, costs, round % 3, reference::FreeMeter());
    Workspace workspace(subproblem);
    const auto draw = [&] {
      return std::make_shared<const Individual>(
          Individual{Repair(subproblem, reference::RandomNodes(graph, 20, random), workspace.cuts(),
                            random, reference::FreeMeter())});
    };
    for (const auto& op : AllOperators()) {
      SCOPED_TRACE(op->traits().name);
      EpisodePlan plan{.op = op.get(),
                       .leader = draw(),
                       .folded = &folded,
                       .price_guess = 50,
                       .length = {op->traits().family == Family::kLocal ? 1'000'000 : 15'000'000},
                       .run_work = 300'000};
      if (!op->Suits({subproblem, plan.leader->removal, graph.node_count()})) continue;
      if (op->traits().parents != Parents::kNone) plan.parents = {draw(), draw()};
      Incumbent incumbent(-1);
      InlineExecutor executor;
      Trial trial(Meter(executor), random.Next(), incumbent, false);
      EpisodeOutcome outcome;
      try {
        Episode(plan, trial, workspace, outcome).Run();
      } catch (const Interrupted&) {
        // Links among hubs can take so long that the episode is cut short.
        EXPECT_TRUE(question.links);
        continue;
      }
      const Removal& offspring = outcome.offspring;
      EXPECT_EQ(offspring.value, question.Count(offspring.nodes));
      EXPECT_LE(std::ssize(offspring.nodes), subproblem.budget);
      if (op->traits().succeeds_parent) {
        EXPECT_LE(offspring.value, plan.parents[0]->removal.value);
      }
      ran.insert(op->traits().name);
    }
  }
  EXPECT_EQ(ran.size(), AllOperators().size());
}

}  // namespace
}  // namespace k2ga

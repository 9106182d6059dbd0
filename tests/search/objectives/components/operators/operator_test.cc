#include <gtest/gtest.h>

#include <set>

#include "server/graph/generators.h"
#include "server/search/objectives/components/construction/greedy_removal.h"
#include "server/search/objectives/components/operators/component_operator.h"
#include "tests/support/question.h"

namespace k2ga {
namespace {

// An objective, and whether a target takes the place of the budget. A target for the largest
// component is a cap.
using OperatorForm = std::pair<Statistic, bool>;

// Operators never see the largest component under a budget: that is put as a series of caps.
constexpr std::array<OperatorForm, 7> kOperatorForms{{{Statistic::kPairs, false},
                                                      {Statistic::kPairs, true},
                                                      {Statistic::kSupplied, false},
                                                      {Statistic::kSupplied, true},
                                                      {Statistic::kComponents, false},
                                                      {Statistic::kComponents, true},
                                                      {Statistic::kLargestComponent, true}}};
constexpr int kOperatorRounds = 12;

// The first rounds have a giant with a hub, links, and weights. Later ones mix those.
reference::Question DrawQuestion(OperatorForm form, int round, Random& random) {
  const auto [objective, fewest] = form;
  const bool hubs = round % 5 == 0;
  const Graph network = hubs ? reference::MakeGraph(2000, PreferentialEdges(2000, 2, 0, random))
                             : reference::RandomGraph(60, 400, random);
  reference::Question question{network, objective, round % 3 == 1};
  const bool weighted = round % 3 == 2 - round / 6 && objective != Statistic::kComponents;
  for (NodeId node = 0; weighted && node < network.node_count(); ++node)
    question.weights.push_back(random.Chance(0.05) ? 500 : random.Below(9));
  if (objective == Statistic::kSupplied)
    question.sources = reference::RandomNodes(network, 5, random);
  question.budget =
      std::min(question.choices(), 1 + random.Below(hubs ? 30 : network.node_count() / 4));
  if (!fewest) return question;
  // What some removal leaves is within reach.
  std::vector<NodeId> some;
  for (NodeId i = 0; i < question.choices(); ++i) {
    if (random.Chance(0.2)) some.push_back(question.first() + i);
  }
  question.target = question.Count(some);
  return question;
}

// A question as operators get it, with what their episodes need.
class OperatorCase {
 public:
  OperatorCase(OperatorForm form, int round)
      : random_(round + 1),
        question_(DrawQuestion(form, round, random_)),
        posed_(question_.Pose()),
        subproblem_(MakeSubproblem()),
        folded_(*posed_.graph, posed_.problem.costs, round % 3, reference::FreeMeter()),
        leader_(DrawMember()) {}

  [[nodiscard]] bool Suits(const ComponentOperator& op) const {
    // A solve would hold only on larger graphs.
    Situation situation{subproblem_, posed_.objective->shape(), leader_->removal};
    situation.holds = subproblem_.BuysPairs();
    situation.scored = true;
    situation.clustered = op.traits.parents != Parents::kNone;
    return op.bid(situation).suits;
  }

  // Checks all that one episode makes. False if that is no offspring.
  bool Breeds(const ComponentOperator& op) {
    const Work work = op.traits.family == Family::kMultilevel ? 15'000'000 : 1'000'000;
    std::vector<float> scores(posed_.graph->node_count());
    for (float& score : scores) score = static_cast<float>(random_.Unit());
    EpisodePlan plan{
        {.leader = leader_, .length = {work}}, {}, &op, scores, &folded_, PriceGuess(), 300'000};
    if (op.traits.parents != Parents::kNone) {
      plan.parents = {DrawMember(), DrawMember()};
      plan.holding.Learn({.price = PriceGuess()});
    }
    Incumbent incumbent(std::numeric_limits<Value>::min(), {});
    InlineExecutor executor;
    Trial trial(Meter(executor), random_.Next(), incumbent, false);
    EpisodeOutcome outcome;
    try {
      Episode(subproblem_, plan, trial, workspace_, outcome).Run();
    } catch (const Interrupted&) {
      // Links among hubs can take so long that the episode is cut short. What it has must hold.
      EXPECT_TRUE(question_.links);
    }
    for (const Removal& made : {outcome.offspring.removal, outcome.new_leader, trial.best()}) {
      if (made.found()) ExpectFeasibleAndExact(made);
    }
    // A holding operator's offspring is a new member even if it is worse.
    if (op.traits.succeeds_parent && op.traits.family != Family::kHolding) {
      EXPECT_LE(outcome.offspring.removal.value, plan.parents[0]->removal.value);
    }
    return outcome.offspring.removal.found();
  }

 private:
  [[nodiscard]] int sign() const { return question_.objective == Statistic::kComponents ? -1 : 1; }
  [[nodiscard]] bool capped() const { return question_.objective == Statistic::kLargestComponent; }

  [[nodiscard]] Subproblem MakeSubproblem() const {
    const Problem& problem = posed_.problem;
    Subproblem made{{}, *posed_.graph, problem.costs, posed_.objective->measure(), question_.links};
    const Target* const target = problem.target();
    made.budget = target == nullptr ? problem.budget()->most : problem.costs.total();
    if (target != nullptr) made.limit = target->value;
    if (capped()) {
      made.measure = Measure::Overflow(target->value);
      static_cast<Constraint&>(made) = {0, 0};
    }
    return made;
  }

  [[nodiscard]] double PriceGuess() const { return capped() || sign() < 0 ? 0.5 : 50; }

  Member DrawMember() {
    Removal removal;
    // A repair may fall short of a number of components.
    while (!removal.found()) {
      removal = Repair(subproblem_, reference::RandomNodes(*posed_.graph, 20, random_),
                       subproblem_.CutsIn(workspace_), random_, reference::FreeMeter());
    }
    ExpectFeasibleAndExact(removal);
    return std::make_shared<const Individual>(Individual{std::move(removal)});
  }

  void ExpectFeasibleAndExact(const Removal& removal) const {
    EXPECT_EQ(std::set(removal.nodes.begin(), removal.nodes.end()).size(), removal.nodes.size());
    EXPECT_EQ(question_.Minimised(removal.nodes), static_cast<Amount>(removal.value));
    EXPECT_EQ(removal.tally, capped() ? 0 : sign() * question_.Count(removal.nodes));
  }

  Random random_;
  const reference::Question question_;
  const reference::Posed posed_;
  const Subproblem subproblem_;
  const FoldedGraph folded_;
  Workspace workspace_;
  const Member leader_;
};

class EachOperator : public testing::TestWithParam<OperatorForm> {};

TEST_P(EachOperator, GivesAnExactFeasibleOffspringWhereItSuits) {
  std::set<std::string_view> suited;
  std::set<std::string_view> bred;
  for (int round = 0; round < reference::Rounds(kOperatorRounds); ++round) {
    OperatorCase given(GetParam(), round);
    for (const auto& op : AllOperators()) {
      if (!given.Suits(*op)) continue;
      SCOPED_TRACE(testing::Message() << op->traits.name << " in round " << round);
      suited.insert(op->traits.name);
      if (given.Breeds(*op)) bred.insert(op->traits.name);
    }
  }
  EXPECT_EQ(bred, suited);
}

INSTANTIATE_TEST_SUITE_P(, EachOperator, testing::ValuesIn(kOperatorForms));

TEST(Operators, EachSuitsSomeOfThoseCases) {
  std::set<std::string_view> suited;
  for (const OperatorForm& form : kOperatorForms) {
    for (int round = 0; round < reference::Rounds(kOperatorRounds); ++round) {
      const OperatorCase given(form, round);
      for (const auto& op : AllOperators()) {
        if (given.Suits(*op)) suited.insert(op->traits.name);
      }
    }
  }
  EXPECT_EQ(suited.size(), AllOperators().size());
}

}  // namespace
}  // namespace k2ga

#include <gtest/gtest.h>

#include <numeric>

#include "server/graph/generators.h"
#include "server/problem/expansion.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/outbreak/outbreak_objective.h"
#include "server/search/objectives/outbreak/recount.h"
#include "server/search/objectives/outbreak/samples/worths.h"
#include "server/search/search.h"
#include "tests/support/reference.h"

namespace k2ga {
namespace {

using reference::FreeMeter;

// A random question about chances, and its answers by the definition.
class ChanceCase {
 public:
  // The round decides what is counted. Links beyond the first `uncertain` have the chance 0 or 1.
  ChanceCase(Graph given, int round, int uncertain, Random& random) : graph_(std::move(given)) {
    const NodeId n = graph_.node_count();
    chances_.links = std::make_shared<Links>(graph_, FreeMeter());
    for (int link = 0; link < graph_.edge_count(); ++link)
      chances_.own.push_back(link < uncertain ? random.Unit() : random.Chance(0.7) ? 1 : 0);
    spread_ = {.kind = static_cast<Spread::Kind>(round % 3),
               .population = n + round % 2,
               .links = round / 3 % 2 == 1};
    weights_.assign(n, 1);
    if (round / 6 % 2 == 1) {
      for (double& weight : weights_) weight = random.Below(7) / 2.0;
      spread_.weights = NodeWeights(weights_, FreeMeter());
    }
    const bool sourced = spread_.kind == Spread::Kind::kFromSources;
    if (sourced) spread_.sources = reference::RandomNodes(graph_, 1 + random.Below(2), random);
    percolation_ = std::make_shared<Percolation>(graph_, chances_, spread_, FreeMeter());
    searched_.emplace(Expand(graph_, spread_.weights.units(),
                             spread_.links ? chances_.links.get() : nullptr,
                             sourced ? &spread_.sources : nullptr, FreeMeter()));
  }

  [[nodiscard]] const Percolation& percolation() const { return *percolation_; }

  [[nodiscard]] std::vector<NodeId> Choices() const {
    std::vector<NodeId> choices(spread_.links ? graph_.edge_count() : graph_.node_count());
    std::iota(choices.begin(), choices.end(), spread_.links ? graph_.node_count() : 0);
    return choices;
  }

  // The sum over all states of the uncertain links.
  [[nodiscard]] double Mean(std::span<const NodeId> removed) const {
    const auto doubtful =
        std::ranges::count_if(chances_.own, [](double p) { return p > 0 && p < 1; });
    double mean = 0;
    for (int state = 0; state < 1 << doubtful; ++state) {
      double chance = 1;
      std::vector<Edge> live;
      for (int link = 0; link < graph_.edge_count(); ++link) {
        const bool on = link < doubtful ? (state >> link & 1) != 0 : chances_.own[link] == 1;
        chance *= on ? chances_.own[link] : 1 - chances_.own[link];
        if (on && std::ranges::count(removed, graph_.node_count() + link) == 0)
          live.push_back(chances_.links->edges()[link]);
      }
      mean += chance * Figure(reference::MakeGraph(graph_.node_count(), live),
                              spread_.links ? std::span<const NodeId>() : removed);
    }
    return mean;
  }

  // With the goal still to be set. `costs` has one for each choice.
  [[nodiscard]] Problem MakeProblem(std::span<const double> costs, Sampling sampling) const {
    const Graph& searched = searched_.value();
    std::vector<double> all(searched.node_count(), Costs::kProtected);
    std::ranges::copy(costs, all.begin() + Choices().front());
    const auto simpler = std::make_shared<ComponentObjective>(
        searched, percolation_->sourced() ? Statistic::kSupplied : Statistic::kPairs,
        spread_.weights, graph_.node_count(), spread_.links);
    const auto objective = std::make_shared<OutbreakObjective>(percolation_, simpler, sampling);
    InlineExecutor executor;
    EXPECT_TRUE(objective->Prepare(Seconds(1), {}, executor).ok());
    return {objective, Costs(all)};
  }

 private:
  [[nodiscard]] double Figure(const Graph& live, std::span<const NodeId> removed) const {
    double figure = 0;
    for (const std::vector<NodeId>& component : reference::Components(live, removed)) {
      double weight = 0;
      double pairs = 0;
      for (const NodeId node : component) {
        pairs += weight * weights_[node];
        weight += weights_[node];
      }
      if (spread_.kind == Spread::Kind::kPairs) figure += pairs;
      if (spread_.kind == Spread::Kind::kFromAnyone)
        figure += weight * static_cast<double>(component.size()) / spread_.population;
      if (std::ranges::find_first_of(component, spread_.sources) != component.end())
        figure += weight;
    }
    return figure;
  }

  const Graph graph_;
  Chances chances_;
  Spread spread_;
  std::vector<double> weights_;
  std::shared_ptr<const Percolation> percolation_;
  std::optional<Graph> searched_;
};

Graph GraphWithLinks(NodeId least, NodeId most, Random& random) {
  while (true) {
    if (Graph graph = reference::RandomGraph(least, most, random); graph.edge_count() > 2)
      return graph;
  }
}

std::vector<NodeId> SomeOf(std::vector<NodeId> choices, Random& random) {
  random.Shuffle(choices);
  choices.resize(1 + random.Below(1 + choices.size() / 3));
  return choices;
}

TEST(LinkDraw, GivesEachLinkItsOwnChanceIndependently) {
  constexpr int kSamples = 20'000;
  Random random(1);
  // A star, so that a search from its centre meets every link. The second is mostly out of reach.
  for (const NodeId far : {0, 100'000}) {
    std::vector<Edge> edges;
    for (NodeId leaf = 1; leaf <= 70; ++leaf) edges.push_back({0, leaf});
    for (NodeId node = 71; node < 71 + far; ++node) edges.push_back({node, node + 1});
    const Graph graph = reference::MakeGraph(72 + far, edges);
    Chances chances{std::make_shared<Links>(graph, FreeMeter()), 1, {0, 1, 0.5, 1e-3}};
    while (chances.own.size() < edges.size()) chances.own.push_back(random.Unit());
    const LinkDraw draw(graph, chances, {0}, FreeMeter());
    EXPECT_EQ(draw.local(), far > 0);
    LinkDraw::Scratch scratch;
    std::vector<int> seen(70);
    RunningMean sizes;
    for (int seed = 0; seed < kSamples; ++seed) {
      const std::span<const int32_t> live = draw.Draw(seed, scratch, FreeMeter());
      for (const int32_t link : live) ++seen.at(link);
      sizes.Add(static_cast<double>(live.size()));
    }
    double variance = 0;
    for (int link = 0; link < 70; ++link) {
      const double p = chances.own[link];
      EXPECT_NEAR(seen[link], p * kSamples, 4.5 * std::sqrt(p * (1 - p) * kSamples)) << link;
      variance += p * (1 - p);
    }
    EXPECT_NEAR(sizes.standard_error() / std::sqrt(variance / kSamples), 1, 0.03);
  }
}

TEST(Worths, OfEveryChoiceEqualRecountsWithAndWithoutIt) {
  Random random(2);
  for (int round = 0; round < 12 * reference::Rounds(8); ++round) {
    SCOPED_TRACE(round);
    const ChanceCase question(GraphWithLinks(5, 30, random), round, 0, random);
    const Percolation& percolation = question.percolation();
    Worths worths(percolation);
    // The second removal shows that the first leaves nothing behind.
    for (int again = 0; again < 2; ++again) {
      const std::vector<NodeId> removed = SomeOf(question.Choices(), random);
      std::vector<uint8_t> flags(percolation.choice_count());
      for (const NodeId choice : removed) flags[choice] = 1;
      std::vector<double> sums(flags.size());
      worths.Add(round, flags, sums, FreeMeter());
      for (const NodeId choice : question.Choices()) {
        std::vector<NodeId> others = removed;
        std::erase(others, choice);
        const double with = question.Mean(others);
        others.push_back(choice);
        ASSERT_NEAR((sums[choice] + percolation.Alone(choice)) * percolation.scale(),
                    with - question.Mean(others), 1e-9)
            << choice;
      }
    }
  }
}

TEST(Recount, AgreesWithTheSumOverAllLinkStatesAndItsErrorIsHonest) {
  Random random(3);
  InlineExecutor executor(2);
  RunningMean squared_errors;
  for (int round = 0; round < 12 * reference::Rounds(8); ++round) {
    SCOPED_TRACE(round);
    const ChanceCase question(GraphWithLinks(4, 9, random), round, 7, random);
    const Recount recount(question.percolation(), {random.Next(), kUnlimitedWork, {}, 4000},
                          executor);
    const std::vector<NodeId> order = SomeOf(question.Choices(), random);
    const std::vector<Estimate> curve = recount.Along(order);
    for (size_t length = 0; length <= order.size(); ++length) {
      const double miss = curve[length].mean - question.Mean(std::span(order).first(length));
      EXPECT_LE(std::abs(miss), 5 * curve[length].standard_error + 1e-9);
      if (length == 0 && std::abs(miss) > 1e-9)
        squared_errors.Add(std::pow(miss / curve[0].standard_error, 2));
    }
    const Estimate impact = recount.Impacts(order)[0];
    EXPECT_NEAR(impact.mean, question.Mean(std::span(order).subspan(1)) - question.Mean(order),
                5 * impact.standard_error + 1e-9);
  }
  EXPECT_NEAR(squared_errors.mean(), 1, 4 * std::sqrt(2.0 / squared_errors.count()));
}

TEST(Recount, FromSourcesThatReachLittleOfALargeGraph) {
  // From the middle of a long path, each side adds p / (1 - p), and a link at the source half of
  // that.
  constexpr NodeId kLength = 20'001;
  std::vector<Edge> edges;
  for (NodeId node = 1; node < kLength; ++node) edges.push_back({node - 1, node});
  const Graph path = reference::MakeGraph(kLength, edges);
  InlineExecutor executor(2);
  for (const bool links : {false, true}) {
    const Percolation percolation(path, {std::make_shared<Links>(path, FreeMeter()), 0.75},
                                  {Spread::Kind::kFromSources, {}, {kLength / 2}, kLength, links},
                                  FreeMeter());
    ASSERT_TRUE(percolation.draw().local());
    const Recount recount(percolation, {1, kUnlimitedWork, {}, 20'000}, executor);
    const std::vector<NodeId> removed{kLength / 2 - 1 + (links ? kLength : 0)};
    const std::vector<Estimate> curve = recount.Along(removed);
    EXPECT_NEAR(curve[0].mean, 7, 4 * curve[0].standard_error);
    EXPECT_NEAR(curve[1].mean, 4, 4 * curve[1].standard_error);
    const Estimate impact = recount.Impacts(removed)[0];
    EXPECT_NEAR(impact.mean, 3, 4 * impact.standard_error);
  }
}

TEST(Recount, AnImpactThatNoSampleShowsIsNotCalledExact) {
  // The source reaches the path's far end once in a million times.
  const Graph path = reference::MakeGraph(3, {{0, 1}, {1, 2}});
  InlineExecutor executor;
  const Percolation percolation(path, {std::make_shared<Links>(path, FreeMeter()), 0.001},
                                {Spread::Kind::kFromSources, {}, {0}, 3, false}, FreeMeter());
  const Recount recount(percolation, {1, kUnlimitedWork, {}, 1000}, executor);
  const Estimate impact = recount.Impacts(std::vector{2})[0];
  EXPECT_EQ(impact.mean, 0);
  EXPECT_GT(impact.standard_error, 1e-6);
}

TEST(OutbreakSearch, ComesWithinTheNoiseOfBruteForceAndProvesNothingFromSamples) {
  constexpr Work kWork = 30'000'000;
  Random random(4);
  for (int round = 0; round < 12 * reference::Rounds(4); ++round) {
    SCOPED_TRACE(round);
    Graph graph = GraphWithLinks(6, 8, random);
    while (graph.edge_count() > 9) graph = GraphWithLinks(6, 8, random);
    const ChanceCase question(std::move(graph), round, 4, random);
    const std::vector<NodeId> choices = question.Choices();
    std::vector<double> costs(choices.size());
    for (double& cost : costs) cost = random.Chance(0.15) ? Costs::kProtected : 1 + random.Below(3);
    Problem problem = question.MakeProblem(costs, {random.Next(), kWork});
    const Cost budget = problem.costs.ToBudget(2 + random.Below(3));
    problem.goal = Budget{budget};
    double optimum = question.Mean({});
    for (int set = 1; set < 1 << choices.size(); ++set) {
      std::vector<NodeId> removed;
      Amount cost = 0;
      for (size_t i = 0; i < choices.size(); ++i) {
        if ((set >> i & 1) == 0) continue;
        removed.push_back(choices[i]);
        cost += problem.costs.Of(choices[i]);
      }
      if (cost <= budget) optimum = std::min(optimum, question.Mean(removed));
    }
    std::vector<Amount> streamed;
    const SearchHooks hooks{
        .on_solution = [&](const Solution& found) { streamed.push_back(found.figure); }};
    InlineExecutor executor(2);
    const auto outcome = Search(problem, {.limits = {kWork}}, hooks, executor);
    ASSERT_TRUE(outcome.ok()) << outcome.status();
    const Solution& best = outcome->best;
    EXPECT_LE(problem.costs.Of(best.nodes), budget);
    EXPECT_LE(question.Mean(best.nodes), optimum + 4 * best.estimate.value().standard_error + 1e-9);
    EXPECT_EQ(std::ranges::adjacent_find(streamed, std::less_equal()), streamed.end());
    // Removing all or nothing leaves no choice, and that takes no samples.
    const bool has_choice = budget < problem.costs.total() && !best.nodes.empty();
    EXPECT_FALSE(has_choice && outcome->end == SearchEnd::kProvenOptimum);
  }
}

}  // namespace
}  // namespace k2ga

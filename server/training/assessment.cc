#include "server/training/assessment.h"

#include <cmath>

#include "server/graph/peeling.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/components/construction/greedy_removal.h"
#include "server/search/search.h"
#include "server/training/auc.h"

namespace k2ga {
namespace {

Value RepairedPairs(const Sample& sample, std::span<const float> scores) {
  const Graph& graph = *sample.graph;
  const Costs costs(graph.node_count());
  InlineExecutor executor;
  Meter meter(executor);
  Random random(0);
  CutTree cuts(graph);
  return Repair({{sample.budget}, graph, costs},
                HighestScored(scores, std::min(2 * sample.budget, graph.node_count())), cuts,
                random, meter)
      .tally;
}

Value PairsAfterHolding(const Sample& sample, std::span<const NodeId> held) {
  constexpr Work kPasses = 80;  // Too few to find much of what holding gives.
  const std::vector<uint8_t> is_held = Flags(*sample.graph, held);
  std::vector<NodeId> others = AllNodes(*sample.graph);
  std::erase_if(others, [&](NodeId node) { return is_held[node] != 0; });
  InlineExecutor executor;
  Meter meter(executor);
  const Graph rest = sample.graph->Among(others, meter);
  const SearchOptions options{.limits = {kPasses * CutTree::PassWork(*sample.graph)},
                              .proving = Proving::kNone};
  const auto budget = sample.budget - static_cast<NodeId>(held.size());
  // A question with a budget always has an answer.
  return Search(FewestPairs(rest, budget), options, {}, executor)->best.value;
}

// Beside an answer of almost no pairs, a few more would count as many times worse.
double LogOverLabels(const Sample& sample, Value pairs) {
  const double slack = sample.budget;
  return std::log((slack + static_cast<double>(pairs)) / (slack + sample.pairs));
}

}  // namespace

Assessment Assess(std::span<const Sample> samples, Criterion criterion,
                  const std::function<std::vector<float>(size_t)>& score) {
  double repaired = 0;
  double after_holding = 0;
  double hits = 0;
  size_t held_count = 0;
  const double auc = MeanAuc(samples, [&](size_t i) {
    const Sample& sample = samples[i];
    std::vector<float> scores = score(i);
    repaired += LogOverLabels(sample, RepairedPairs(sample, scores));
    if (criterion != Criterion::kHolding) return scores;
    const std::vector<NodeId> held = Likeliest(scores, sample.budget * 3 / 5);
    after_holding += LogOverLabels(sample, PairsAfterHolding(sample, held));
    for (const NodeId node : held) hits += sample.frequency[node];
    held_count += held.size();
    return scores;
  });
  const auto count = static_cast<double>(samples.size());
  if (criterion != Criterion::kHolding) return {auc, std::exp(repaired / count)};
  return {auc, std::exp(repaired / count), std::exp(after_holding / count),
          hits / static_cast<double>(std::max<size_t>(1, held_count))};
}

}  // namespace k2ga

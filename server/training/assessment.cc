#include "server/training/assessment.h"

#include <cmath>

#include "server/graph/peeling.h"
#include "server/search/objectives/components/construction/greedy_removal.h"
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

}  // namespace

Assessment Assess(std::span<const Sample> samples,
                  const std::function<std::vector<float>(size_t)>& score) {
  double logarithms = 0;
  const double auc = MeanAuc(samples, [&](size_t i) {
    std::vector<float> scores = score(i);
    // Beside an answer of almost no pairs, a few more would count as many times worse.
    const double slack = samples[i].budget;
    logarithms += std::log((slack + static_cast<double>(RepairedPairs(samples[i], scores))) /
                           (slack + samples[i].pairs));
    return scores;
  });
  return {auc, std::exp(logarithms / static_cast<double>(samples.size()))};
}

}  // namespace k2ga

#include "server/search/objectives/components/rescaling/rescaled_problem.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "server/problem/census.h"

namespace k2ga {
namespace {

// A short decimal needs no fine unit.
double WithDigits(Amount amount, int digits) {
  return std::strtod(absl::StrFormat("%.*e", digits - 1, static_cast<double>(amount)).c_str(),
                     nullptr);
}

// A number of one digit, from 1.2 to 2.5 times `amount`: 1.8 times it, rounded.
double SomewhatAbove(Amount amount) {
  return WithDigits(std::min<Amount>(1.8L * amount, NodeWeights::kMost), 1);
}

// A weight that would take the objective past `ceiling` wherever it counted at all may as well be
// just heavy enough for that.
void Clamp(std::vector<double>& weights, Amount ceiling, bool pairs) {
  double lightest = NodeWeights::kMost;
  for (const double weight : weights) lightest = weight > 0 ? std::min(lightest, weight) : lightest;
  const double most =
      SomewhatAbove(std::max<Amount>(lightest, pairs ? ceiling / lightest : ceiling));
  for (double& weight : weights) weight = std::min(weight, most);
}

struct ClosedGap {
  Amount small_figure = 0;  // The most that the weights below the first gap count for.
  Amount factor = 1;        // By which those just above it were lowered.
};

// Where a weight towers over all lower ones together, lowers it and those above it in proportion,
// until it only just outweighs them.
ClosedGap CloseGaps(std::vector<double>& weights, bool pairs, Meter& meter) {
  std::vector<size_t> order(weights.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](size_t node) { return weights[node] == 0; });
  std::ranges::sort(order, {}, [&](size_t node) {
    meter.Spend(1);
    return weights[node];
  });
  ClosedGap first;
  Amount below = 0;
  Amount factor = 1;
  for (const size_t node : order) {
    meter.Spend(20);
    // With pairs, one light neighbour of a giant must outweigh the pairs among the light nodes.
    constexpr Amount kMostForPairs = 1000;
    const Amount times =
        pairs ? std::clamp<Amount>(below / weights[order[0]], 2, kMostForPairs) : 2;
    constexpr Amount kLeastGain = 10;  // A narrower gap is not worth distorting the weights for.
    if (below > 0 && weights[node] * factor > kLeastGain * times * below) {
      factor = SomewhatAbove(times * below) / static_cast<Amount>(weights[node]);
      if (first.factor == 1) first = {pairs ? below * below / 2 : below, factor};
    }
    constexpr int kDigitsKept = 4;  // More would need a fine unit again.
    if (factor != 1) weights[node] = WithDigits(weights[node] * factor, kDigitsKept);
    below += weights[node];
  }
  return first;
}

// Links weigh nothing, and a super-source more than all the rest: see Expand.
Graph Reweighed(const ComponentObjective& objective, const NodeWeights& weights) {
  std::vector<Weight> units(weights.units().begin(), weights.units().end());
  units.resize(objective.graph().node_count(), 0);
  if (objective.measure().super_source() > 0)
    units.back() = std::reduce(units.begin(), units.end(), 1);
  return Graph(objective.graph()).Weighted(std::move(units));
}

}  // namespace

std::optional<RescaledProblem> Rescale(const ComponentObjective& objective, const Problem& problem,
                                       const Solution& best, Meter& meter) {
  const bool pairs = objective.traits().degree == 2;
  const std::span<const double> given = objective.weights().amounts();
  std::vector<double> amounts(given.begin(), given.end());
  const Target* const target = problem.target();
  Amount figure = target != nullptr ? target->figure : best.figure;
  Clamp(amounts, figure, pairs);
  NodeWeights weights(amounts, meter);
  const bool equivalent = !weights.coarse();
  if (!equivalent) {
    const ClosedGap gap = CloseGaps(amounts, pairs, meter);
    weights = NodeWeights(std::move(amounts), meter);
    if (weights.coarse()) return std::nullopt;
    // The best solution keeps its distance from a target, in small weights or in lowered ones.
    const Amount slack = std::max<Amount>(0, figure - best.figure);
    const Components left = FindComponents(objective.graph(), best.nodes, meter);
    figure =
        CountFigure(objective.statistic(), weights, objective.real_nodes(), left, meter).amount +
        std::max(std::min(slack, gap.small_figure), slack * gap.factor);
  }
  Problem rescaled{objective.On(Reweighed(objective, weights), weights), problem.costs,
                   problem.goal};
  if (target != nullptr) rescaled.goal = rescaled.objective->TargetOf(figure);
  return RescaledProblem{std::move(rescaled), equivalent};
}

}  // namespace k2ga

#include "server/search/order/polish.h"

#include <algorithm>
#include <bit>
#include <limits>

#include "server/graph/cut_tree.h"
#include "server/search/order/level_annealer.h"
#include "server/search/order/plain_orders.h"

namespace k2ga {

Removal AsRemoval(const OrderProblem& problem, std::vector<NodeId> order, const Curve& curve) {
  // The bits of doubles that are not negative rise with them.
  return {std::move(order), curve.complete ? std::bit_cast<Value>(curve.area) : Removal::kNone,
          curve.FinalValueOf(problem.objective)};
}

double AreaOf(const Removal& removal) {
  return removal.found() ? std::bit_cast<double>(removal.value)
                         : std::numeric_limits<double>::infinity();
}

Polisher::Polisher(const OrderProblem& problem, std::span<const NodeId> everything,
                   std::vector<NodeId> order, Trial& trial)
    : problem_(problem), everything_(everything), trial_(trial), order_(std::move(order)) {
  Count();
}

void Polisher::Arrange(Work work) {
  constexpr int kMostPasses = 4;
  const Work end = trial_.work() + work;
  int passes = 0;
  do {
    Apply({.width = problem_.graph.node_count(), .greedy = true});
  } while (++passes < kMostPasses && trial_.work() < end - work / 2);
  Resequence(end - trial_.work());
}

void Polisher::Resequence(Work work) {
  constexpr int kSweeps = 6;
  const Work end = trial_.work() + work;
  while (trial_.work() < end && !order_.empty())
    Apply(ChooseSweep(2.0 * static_cast<double>(order_.size()), work / kSweeps));
}

void Polisher::Widen(Work work) {
  constexpr double kMostAdded = 8;
  constexpr double kMovesPerNode = 2;
  Random& random = trial_.random();
  const Work end = trial_.work() + work;
  while (trial_.work() < end && !trial_.best().nodes.empty()) {
    order_ = trial_.best().nodes;
    for (auto left = static_cast<int>(random.LogUniform(1, kMostAdded)); left > 0; --left) {
      const std::span<const NodeId> beside = problem_.graph.Neighbours(random.Pick(order_));
      const NodeId node = random.Pick(beside.empty() || random.Chance(0.3) ? everything_ : beside);
      if (!problem_.costs.IsProtected(node) && std::ranges::count(order_, node) == 0)
        order_.insert(order_.begin() + random.Below(order_.size()), node);
    }
    Apply({problem_.graph.node_count(), random.Below(2) == 1, kMovesPerNode});
  }
}

void Polisher::Anneal(double heat, Work work) {
  constexpr Work kPassesPerRound = 100;
  constexpr Work kMostRounds = 40;
  constexpr double kWidest = 3000;
  const Work pass = CutTree::PassWork(problem_.graph);
  const auto rounds =
      static_cast<int>(std::clamp<Work>(work / (kPassesPerRound * pass), 1, kMostRounds));
  const Work end = trial_.work() + work;
  for (int round = rounds; round > 0; --round) {
    const Work share = std::max<Work>(0, end - trial_.work()) / (round + 1);
    const double now = heat * round / rounds;
    order_ =
        AnnealLevels(problem_, order_, curve_, now, share * 3 / 5, trial_.random(), trial_.meter());
    Count();
    Apply(ChooseSweep(kWidest, share * 2 / 5));
  }
  Resequence(end - trial_.work());
}

void Polisher::Apply(const Sweep& sweep) {
  k2ga::Resequence(problem_, sweep, order_, trial_.random(), trial_.meter());
  Count();
}

Sweep Polisher::ChooseSweep(double widest, Work work) {
  constexpr double kNarrowest = 12;
  constexpr double kMoveWorkPerNode = 25;
  constexpr double kMostMoves = 4;
  const double length = 1 + static_cast<double>(order_.size());
  const double width =
      std::min(length, trial_.random().LogUniform(kNarrowest, kNarrowest + widest));
  const double moves = static_cast<double>(work) / (kMoveWorkPerNode * width * length);
  return {static_cast<NodeId>(width), trial_.random().Chance(0.5), std::min(kMostMoves, moves)};
}

void Polisher::Count() {
  curve_ = CountCurve(problem_, order_, trial_.meter());
  if (!curve_.complete) {
    Extend(problem_.graph, order_, everything_);
    curve_ = CountCurve(problem_, order_, trial_.meter());
  }
  trial_.Offer(AsRemoval(problem_, order_, curve_));
}

}  // namespace k2ga

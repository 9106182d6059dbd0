#include "server/search/objectives/components/order/polish.h"

#include <algorithm>

#include "server/search/driver/curve.h"
#include "server/search/objectives/components/order/departure_annealer.h"
#include "server/search/objectives/components/order/sequencing.h"

namespace k2ga {
namespace {

// Each of its methods takes about `work`, and offers the trial what it finds.
class Polisher {
 public:
  Polisher(const OrderProblem& problem, std::span<const NodeId> everything,
           std::vector<NodeId> order, Trial& trial)
      : problem_(problem), everything_(everything), trial_(trial), order_(std::move(order)) {
    Count();
  }

  // For an order of which only the set is any good.
  void Arrange(Work work) {
    constexpr int kMostPasses = 4;
    const Work end = trial_.work() + work;
    int passes = 0;
    do {
      Apply({.width = problem_.graph.node_count(), .greedy = true});
    } while (++passes < kMostPasses && trial_.work() < end - work / 2);
    ResequenceAll(end - trial_.work());
  }

  void Improve(Work work) {
    // The chances of each method, and the annealer's heat. It cannot move a link's ends, which are
    // protected, without first paying for all their links.
    constexpr size_t kShort = 100;
    constexpr double kWidenIfShort = 0.4;
    constexpr double kResequence = 0.15;
    constexpr double kLeastHeat = 0.03;
    constexpr double kMostHeat = 0.3;
    if (order_.size() < kShort && random_.Chance(kWidenIfShort)) return Widen(work);
    if (random_.Chance(kResequence) || links_) return ResequenceAll(work);
    Anneal(random_.LogUniform(kLeastHeat, kMostHeat), work);
  }

 private:
  void ResequenceAll(Work work) {
    constexpr int kRounds = 6;
    const Work end = trial_.work() + work;
    while (trial_.work() < end && !order_.empty())
      Apply(DrawWindows(2.0 * static_cast<double>(order_.size()), work / kRounds));
  }

  // Again and again, puts a few more nodes into the trial's best order and resequences.
  void Widen(Work work) {
    constexpr double kMostAdded = 8;
    constexpr double kMovesPerNode = 2;
    constexpr double kFromAnywhere = 0.3;  // The others are beside a node of the order.
    const Work end = trial_.work() + work;
    while (trial_.work() < end && !trial_.best().nodes.empty()) {
      order_ = trial_.best().nodes;
      for (auto left = static_cast<int>(random_.LogUniform(1, kMostAdded)); left > 0; --left) {
        std::span<const NodeId> beside = problem_.graph.Neighbours(random_.Pick(order_));
        if (links_) beside = problem_.graph.Neighbours(random_.Pick(beside));
        const NodeId node =
            random_.Pick(beside.empty() || random_.Chance(kFromAnywhere) ? everything_ : beside);
        if (!problem_.costs.IsProtected(node) && std::ranges::count(order_, node) == 0)
          order_.insert(order_.begin() + random_.Below(order_.size()), node);
      }
      Apply({problem_.graph.node_count(), random_.Below(2) == 1, kMovesPerNode});
    }
  }

  // Anneals the departures and resequences in turn, while `heat` falls to nothing.
  void Anneal(double heat, Work work) {
    constexpr Work kPassesPerRound = 100;
    constexpr Work kMostRounds = 40;
    constexpr double kWidest = 3000;
    const Work pass = problem_.objective.shape().pass;
    const Work rounds = std::clamp<Work>(work / (kPassesPerRound * pass), 1, kMostRounds);
    const Work end = trial_.work() + work;
    for (Work round = rounds; round > 0; --round) {
      const Work share = std::max<Work>(0, end - trial_.work()) / (round + 1);
      const double now = heat * static_cast<double>(round) / static_cast<double>(rounds);
      order_ = AnnealDepartures(problem_, order_, *curve_, now, share * 3 / 5, trial_);
      Count();
      Apply(DrawWindows(kWidest, share * 2 / 5));
    }
    ResequenceAll(end - trial_.work());
  }

  // For one resequencing of about `work`, with windows of a random width up to `widest`.
  Windows DrawWindows(double widest, Work work) {
    constexpr double kNarrowest = 12;
    constexpr double kMoveWorkPerNode = 25;
    constexpr double kMostMoves = 4;
    const double length = 1 + static_cast<double>(order_.size());
    const double width = std::min(length, random_.LogUniform(kNarrowest, kNarrowest + widest));
    const double moves = static_cast<double>(work) / (kMoveWorkPerNode * width * length);
    return {static_cast<NodeId>(width), random_.Chance(0.5), std::min(kMostMoves, moves)};
  }

  void Apply(const Windows& windows) {
    Resequence(problem_, windows, order_, random_, trial_.meter());
    Count();
  }

  void Count() { curve_ = OfferOrder(problem_.problem, everything_, order_, trial_); }

  const OrderProblem& problem_;
  std::span<const NodeId> everything_;
  Trial& trial_;
  Random& random_ = trial_.random();
  const bool links_ = problem_.objective.traits().links;
  std::vector<NodeId> order_;
  std::shared_ptr<const Curve> curve_;
};

}  // namespace

void PolishOrder(const OrderProblem& problem, std::span<const NodeId> everything,
                 std::vector<NodeId> order, bool rough, Work work, Trial& trial) {
  Polisher polisher(problem, everything, std::move(order), trial);
  rough ? polisher.Arrange(work) : polisher.Improve(work);
}

}  // namespace k2ga

#include "server/search/objectives/components/annealing/fringe_annealer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "server/graph/components.h"
#include "server/search/objectives/components/annealing/fringe.h"
#include "server/search/objectives/components/annealing/metropolis.h"

namespace k2ga {
namespace {

// The energy is the fringe's neighbours, at a price that rises with their excess over the budget,
// less the worth of its nodes, plus the pairs within it. The first two terms decide which move is
// drawn, and the pairs may then refuse a node its entry.
class FringeRun {
 public:
  FringeRun(const Subproblem& subproblem, Residual& pieces, Random& random, Meter& meter)
      : graph_(subproblem.graph),
        budget_(static_cast<NodeId>(subproblem.budget)),
        stiffness_(std::min(kMaxStiffness, kFirmness / std::max(budget_, 1))),
        pieces_(pieces),
        random_(random),
        meter_(meter),
        fringe_(graph_),
        at_best_(graph_.node_count()) {}

  FringeResult Run(std::span<const NodeId> start, const FringeSettings& settings,
                   RunLength length) {
    constexpr Work kSteps = 200;            // Each has its own temperature and worth.
    constexpr Work kMaxStepWork = 500'000;  // The deadline is checked only between steps.
    constexpr double kSettled = 0.3;  // Earlier states are ignored, or the start would often win.
    constexpr double kMaxFirstWorth = 0.6;  // A tiny fringe would suggest far too much.
    constexpr double kMaxWorth = 100;       // Stops the feedback where the budget is never reached.
    constexpr double kCorrections = 60;  // Of the worth in a run, each by the price's whole error.
    constexpr double kMaxCorrection = 0.3;  // In one step, against overshooting.
    const Pacer pacer(length, meter_);
    Enter(start);
    worth_ =
        settings.worth.value_or(std::min(kMaxFirstWorth, (budget_ + 1.0) / (fringe_.size() + 1)));
    for (double progress = 0; progress < 1;) {
      const double cooling = settings.end_temperature / settings.start_temperature;
      SetTemperature(settings.start_temperature * std::pow(cooling, progress), settings.aversion);
      const double price = Step(std::min(length.work / kSteps, kMaxStepWork), progress > kSettled);
      const double before = std::exchange(progress, pacer.Progress());
      worth_ /= std::pow(price, std::min(kMaxCorrection, kCorrections * (progress - before)));
      worth_ = std::clamp(worth_, 1.0 / graph_.node_count(), kMaxWorth);
    }
    return {NeighboursAtBest(), worth_};
  }

 private:
  static constexpr int kNotches = 128;      // In a unit of price, so that chances can be tabulated.
  static constexpr Range kPrices{0.25, 4};  // Far from the budget, moves still go both ways.
  static constexpr double kFirmness = 3;    // As AnnealSettings::stiffness.
  static constexpr double kMaxStiffness = 0.2;  // Or one node would swing a small budget's price.

  // For each group, the chance that one of its moves is accepted at a notch of the price.
  struct Chances {
    int notch = 0;
    std::array<float, Fringe::kGroups> of_group{};
  };

  // Noted on a node's first move after the best state, so that a new best costs nothing to keep.
  struct Memo {
    int64_t best = -1;
    bool member = false;
  };

  void Enter(std::span<const NodeId> start) {
    const Components left = FindComponents(graph_, start, meter_);
    const auto giant = std::ranges::max_element(left.sizes) - left.sizes.begin();
    std::vector<NodeId> others;
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      if (left.of_node[node] == giant || left.of_node[node] == Components::kRemoved) {
        others.push_back(node);
      } else {
        fringe_.Flip(node, meter_);
      }
    }
    pieces_.Reset(others, meter_);
  }

  // The giant's size once the whole budget is spent.
  [[nodiscard]] NodeId GiantSize() const {
    return std::max(1, graph_.node_count() - budget_ - fringe_.size());
  }

  void SetTemperature(double temperature, double aversion) {
    temperature_ = temperature;
    // Cutting off a node saves as many pairs as the giant has nodes.
    pair_rule_.SetTemperature(temperature * GiantSize() / (aversion * worth_));
    for (Chances& chances : tables_) chances.notch = 0;
  }

  // Returns the mean price.
  double Step(Work work, bool seeking_best) {
    const Work end = meter_.spent() + work;
    double notches = 0;
    double moves = 0;
    do {
      const double price = 1 + stiffness_ * (fringe_.neighbour_count() - budget_);
      const double scaled = kNotches * std::clamp(price, kPrices.low, kPrices.high);
      // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is positive, and lround is a call.
      const auto notch = static_cast<int>(scaled + 0.5);
      if (const NodeId node = Draw(notch); node != kNoNode) TryMove(node);
      if (seeking_best) NoteIfBest();
      notches += notch;
      ++moves;
    } while (meter_.spent() < end);
    return notches / moves / kNotches;
  }

  [[nodiscard]] double Chance(bool leaving, int32_t reach, int notch) const {
    const double sign = leaving ? -1 : 1;
    const double added = sign * (reach - 1);
    const double price =
        std::max(0.0, static_cast<double>(notch) / kNotches + stiffness_ * added / 2);
    return std::exp(-std::max(0.0, added * price - sign * worth_) / temperature_);
  }

  const Chances& ChancesAt(int notch) {
    Chances& chances = tables_[notch % kNotches];
    if (chances.notch == notch) return chances;
    meter_.Spend(4 * Work{Fringe::kGroups});
    chances.notch = notch;
    for (int group = 0; group < Fringe::kGroups; ++group) {
      chances.of_group[group] =
          static_cast<float>(Chance(group >= Fringe::kReaches, group % Fringe::kReaches, notch));
    }
    chances.of_group.back() = 1;
    return chances;
  }

  // A node whose move is accepted but for the pairs, or kNoNode.
  NodeId Draw(int notch) {
    meter_.Spend(Fringe::kGroups + 4);
    const Chances& chances = ChancesAt(notch);
    std::array<float, Fringe::kGroups> sums{};
    float total = 0;
    for (int group = 0; group < Fringe::kGroups; ++group) {
      total += chances.of_group[group] * static_cast<float>(std::ssize(fringe_.Group(group)));
      sums[group] = total;
    }
    const float draw = static_cast<float>(random_.Unit()) * total;
    const auto group =
        static_cast<int>(std::ranges::count_if(sums, [&](float sum) { return sum <= draw; }));
    if (group == Fringe::kGroups) return kNoNode;
    const NodeId node = random_.Pick(fringe_.Group(group));
    if (fringe_.Reach(node) < Fringe::kReaches - 1) return node;
    // The group of all longer reaches was drawn at its likeliest move's chance; correct for that.
    const double chance = Chance(fringe_.Has(node), fringe_.Reach(node), notch);
    return random_.Chance(chance / chances.of_group[group]) ? node : kNoNode;
  }

  void TryMove(NodeId node) {
    if (fringe_.Has(node)) {
      pieces_.Remove(node, meter_);
    } else {
      const auto pairs = static_cast<double>(pieces_.RestoreCost(node, meter_));
      if (pairs > pair_rule_.Tolerance(random_)) return;
      pieces_.Restore(node, meter_);
    }
    if (at_best_[node].best != bests_) at_best_[node] = {bests_, fringe_.Has(node)};
    fringe_.Flip(node, meter_);
  }

  void NoteIfBest() {
    const Value bound = Pairs(GiantSize()) + pieces_.value();
    if (fringe_.neighbour_count() > budget_ || bound > best_bound_) return;
    best_bound_ = bound;
    ++bests_;
  }

  [[nodiscard]] std::vector<NodeId> NeighboursAtBest() {
    const auto was_member = [&](NodeId node) {
      return at_best_[node].best == bests_ ? at_best_[node].member : fringe_.Has(node);
    };
    std::vector<NodeId> nodes;
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      meter_.Spend(1 + graph_.Degree(node));
      if (!was_member(node) && std::ranges::any_of(graph_.Neighbours(node), was_member)) {
        nodes.push_back(node);
      }
    }
    return nodes;
  }

  const Graph& graph_;
  const NodeId budget_;
  const double stiffness_;  // The price's relative rise for each node of excess.
  Residual& pieces_;        // The fringe's components: it has all other nodes removed.
  Random& random_;
  Meter& meter_;
  Fringe fringe_;

  double temperature_ = 0;
  double worth_ = 0;
  Metropolis pair_rule_;
  std::array<Chances, kNotches> tables_{};

  Value best_bound_ = Removal::kNone;
  int64_t bests_ = 0;
  std::vector<Memo> at_best_;
};

}  // namespace

FringeResult AnnealFringe(const Subproblem& subproblem, std::span<const NodeId> start,
                          const FringeSettings& settings, RunLength length, Residual& pieces,
                          Random& random, Meter& meter) {
  return FringeRun(subproblem, pieces, random, meter).Run(start, settings, length);
}

}  // namespace k2ga

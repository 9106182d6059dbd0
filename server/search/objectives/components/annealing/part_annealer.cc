#include "server/search/objectives/components/annealing/part_annealer.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "server/search/objectives/components/annealing/part_passes.h"
#include "server/search/objectives/components/annealing/random_moves.h"
#include "server/search/objectives/components/annealing/scanning_moves.h"

namespace k2ga {
namespace {

template <AnnealForm kForm>
class PartAnnealerFor final : public PartAnnealer {
 public:
  PartAnnealerFor(const Subproblem& subproblem, CutTree& cuts)
      : state_(subproblem), passes_(state_, cuts) {}

  // Each round cools a little, splits and joins parts if that is due, and makes local moves.
  Result Run(std::span<const NodeId> start, const AnnealSettings& settings, RunLength length,
             Random& random, Meter& meter) override {
    constexpr int kRepayments = 16;
    state_.Reset(start, random.Next());
    debt_ = settings.repays ? std::max<Cost>(0, state_.cost - state_.subproblem.budget) : 0;
    state_.control.Reset(settings.price, /*only_up=*/debt_ > 0);
    if (settings.scans) Made(scanning_moves_).Wake();
    Result result;
    const Pacer pacer(length, meter);
    Work next_split = 0;
    int64_t passes = 0;
    int repayments = 0;
    for (double progress = 0; progress < 1;) {
      SetProgress(settings, progress);
      if (const Work before = meter.spent(); before >= next_split) {
        passes_.Split(meter);
        if (!settings.repays && state_.control.price() > state_.control.base() && ++passes % 2 == 0)
          passes_.Join(settings.join_share, /*exact=*/false, meter);
        const auto pass = static_cast<double>(meter.spent() - before);
        next_split = meter.spent() + static_cast<Work>(settings.moves_per_split * pass);
      }
      if (settings.repays && repayments < progress * kRepayments) {
        ++repayments;
        Repay(settings.join_share, meter);
      }
      MakeMoves(settings, result, meter);
      const double before = std::exchange(progress, pacer.Progress());
      state_.control.Adapt(settings, progress - before);
    }
    if (settings.repays) RepayTheRest(settings, result, meter);
    result.last.assign(state_.removed.items().begin(), state_.removed.items().end());
    result.price = state_.control.base();
    return result;
  }

  void SetPrior(std::span<const float> scores) override { Made(random_moves_).SetPrior(scores); }

 private:
  using State = AnnealState<kForm>;

  // Each kind of move has arrays of the graph's size, so it is made only once it is needed.
  template <typename Moves>
  Moves& Made(std::optional<Moves>& moves) {
    return moves ? *moves : moves.emplace(state_);
  }

  void MakeMoves(const AnnealSettings& settings, Result& result, Meter& meter) {
    if (settings.scans) {
      Made(scanning_moves_).Make(settings.merge_share, meter);
    } else {
      Made(random_moves_).Make(settings.merge_share, meter);
    }
    const Value value = state_.subproblem.ValueOf(state_.bound, state_.cost);
    if (value >= result.best_bound) return;
    result.best_bound = value;
    result.best.assign(state_.removed.items().begin(), state_.removed.items().end());
  }

  void Repay(double join_share, Meter& meter) {
    passes_.Join(join_share, /*exact=*/true, meter);
    if (scanning_moves_) scanning_moves_->Wake();
  }

  // A run that was cut short is still above the budget, and joins mend that far better than a
  // repair, which restores one node at a time.
  void RepayTheRest(AnnealSettings settings, Result& result, Meter& meter) {
    constexpr int kMostRounds = 10;
    constexpr double kGrowth = 1.3;  // Of what a join may cost.
    SetProgress(settings, 1);
    settings.merge_share = 1;
    for (int round = 0; round < kMostRounds && state_.Excess() > 0; ++round) {
      Repay(settings.join_share *= kGrowth, meter);
      for (int scan = 0; scan < 2; ++scan) MakeMoves(settings, result, meter);
    }
  }

  void SetProgress(const AnnealSettings& settings, double progress) {
    constexpr double kQuenchFrom = 0.95;  // A last quench evens out sizes that differ by a node.
    constexpr double kQuenchRate = 120;   // It cools about 400 times further.
    const double cooling =
        std::pow(settings.end_temperature / settings.start_temperature, progress) *
        std::exp(settings.quenches ? -kQuenchRate * std::max(0.0, progress - kQuenchFrom) : 0);
    const double scale =
        settings.price * std::pow(state_.control.base() / settings.price, settings.follow);
    state_.metropolis.SetTemperature(scale * settings.start_temperature * cooling);
    constexpr double kRepaidAt = 0.85;
    state_.overdraft =
        static_cast<Cost>(static_cast<double>(debt_) * std::max(0.0, 1 - progress / kRepaidAt));
    // A cap on the parts' sizes is kept by the measure itself.
    if (progress >= settings.steer_from && !state_.measure().cap()) {
      const Subproblem& subproblem = state_.subproblem;
      state_.control.Tighten(settings, progress,
                             subproblem.limit
                                 ? state_.removed.size()
                                 : static_cast<double>(subproblem.budget) * state_.per_cost);
    }
    state_.UpdatePrice();
  }

  State state_;
  PartPasses<State> passes_;
  Cost debt_ = 0;  // By how much a run that repays began above the budget.
  std::optional<RandomMoves<State>> random_moves_;
  std::optional<ScanningMoves<State>> scanning_moves_;
};

template <AnnealForm kForm>
std::unique_ptr<PartAnnealer> NewAnnealer(const Subproblem& subproblem, CutTree& cuts) {
  return std::make_unique<PartAnnealerFor<kForm>>(subproblem, cuts);
}

}  // namespace

std::unique_ptr<PartAnnealer> PartAnnealer::Create(const Subproblem& subproblem, CutTree& cuts) {
  if (subproblem.plain()) return NewAnnealer<AnnealForm::kPlain>(subproblem, cuts);
  const Graph& graph = subproblem.graph;
  const auto any_node = [&](const auto& has) { return std::ranges::any_of(AllNodes(graph), has); };
  const auto is_heavy = [&](NodeId node) {
    return graph.WeightOf(node) > 1 && !subproblem.costs.IsProtected(node);
  };
  if (graph.weighted() && any_node([&](NodeId node) { return graph.WeightOf(node) == 0; }))
    return NewAnnealer<AnnealForm::kWeighted>(subproblem, cuts);
  if (subproblem.BuysPairs() && subproblem.costs.uniform())
    return NewAnnealer<AnnealForm::kFolded>(subproblem, cuts);
  if (graph.weighted() && any_node(is_heavy))
    return NewAnnealer<AnnealForm::kWeighted>(subproblem, cuts);
  const auto costs_one = [&](NodeId node) { return subproblem.costs.Of(node) == 1; };
  if (subproblem.BuysPairs() && std::ranges::all_of(subproblem.costs.Removable(), costs_one))
    return NewAnnealer<AnnealForm::kGuarded>(subproblem, cuts);
  return NewAnnealer<AnnealForm::kAny>(subproblem, cuts);
}

}  // namespace k2ga

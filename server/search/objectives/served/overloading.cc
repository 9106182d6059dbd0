#include "server/search/objectives/served/overloading.h"

#include <algorithm>

#include "server/search/objectives/general/general_solver.h"
#include "server/search/objectives/served/served_effects.h"

namespace k2ga {
namespace {

constexpr size_t kCandidates = 24;  // Of the most loaded.
constexpr int kLastTries = 4;       // For the choice that uses the budget up.
constexpr Range kPutBack{2, 4.5};

class Overloader {
 public:
  Overloader(const ServedObjective& objective, const Costs& costs, Cost budget, Trial& trial)
      : costs_(costs),
        budget_(budget),
        trial_(trial),
        effects_(objective, objective.shares_counts()) {
    effects_.Reset({});
  }

  // The least harmful of `start` are the likeliest to go back.
  void Run(std::span<const NodeId> start, const Pacer& pacer) {
    constexpr int kTriesFromOneBase = 4;
    Random& random = trial_.random();
    Become(start);
    std::vector<std::pair<double, NodeId>> harms;
    for (const NodeId choice : start)
      harms.emplace_back(1 + std::abs(static_cast<double>(effects_.Effect(choice, trial_.meter()))),
                         choice);
    do {
      auto drawn = harms;
      for (auto& [harm, choice] : drawn) harm *= random.LogUniform(1, 10);
      std::ranges::sort(drawn, std::greater());
      drawn.resize(drawn.size() -
                   std::min(drawn.size(), static_cast<size_t>(random.LogUniform(kPutBack))));
      std::vector<NodeId> kept;
      for (const auto& [harm, choice] : drawn) kept.push_back(choice);
      for (int left = kTriesFromOneBase; left > 0; --left) {
        Become(kept);
        Fill();
        if (pacer.Progress() >= 1) return;
      }
    } while (pacer.Progress() < 1);
  }

 private:
  void Become(std::span<const NodeId> choices) {
    for (const NodeId choice : chosen_) effects_.SetRemoved(choice, false);
    chosen_.assign(choices.begin(), choices.end());
    for (const NodeId choice : chosen_) effects_.SetRemoved(choice, true);
  }

  // Those that the budget allows, the most loaded for their cost first.
  std::vector<NodeId> Candidates(Cost spare) {
    const std::vector<double> loads = effects_.Guesses(0, trial_);
    std::vector<NodeId> choices;
    for (NodeId choice = 0; choice < std::ssize(loads); ++choice) {
      if (!effects_.IsRemoved(choice) && !costs_.IsProtected(choice) && costs_.Of(choice) <= spare)
        choices.push_back(choice);
    }
    const auto count = static_cast<int64_t>(std::min(kCandidates, choices.size()));
    std::ranges::partial_sort(choices, choices.begin() + count, std::greater(), [&](NodeId choice) {
      return std::pair(loads[choice] / std::max(1e-9, static_cast<double>(costs_.Of(choice))),
                       choice);
    });
    choices.resize(count);
    return choices;
  }

  void Fill() {
    constexpr int kMostAdded = 6;
    for (int left = kMostAdded; left > 0; --left) {
      const Cost spare = budget_ - costs_.Of(chosen_);
      const std::vector<NodeId> candidates = Candidates(spare);
      if (candidates.empty()) return;
      const auto draw = [&] {
        const double rank =
            trial_.random().LogUniform(2, 2 + static_cast<double>(candidates.size())) - 2;
        return candidates[std::min(static_cast<size_t>(rank), candidates.size() - 1)];
      };
      Add(draw());
      if (static_cast<double>(budget_ - costs_.Of(chosen_)) >= costs_.mean() / 2) continue;
      for (int tries = 1; tries < kLastTries; ++tries) {
        effects_.SetRemoved(chosen_.back(), false);
        chosen_.pop_back();
        Add(draw());
      }
      return;
    }
  }

  void Add(NodeId choice) {
    chosen_.push_back(choice);
    effects_.SetRemoved(choice, true);
    const Value served = effects_.Served(trial_.meter());
    trial_.Offer(chosen_, served, served);
  }

  const Costs& costs_;
  const Cost budget_;
  Trial& trial_;
  ServedEffects effects_;
  std::vector<NodeId> chosen_;
};

}  // namespace

Operator Overloading(const ServedObjective& objective, const Costs& costs, Cost budget) {
  const auto run = [&objective, &costs, budget](const Brief& brief, Trial& trial,
                                                Workspace& /*workspace*/) {
    const Pacer pacer(brief.length, trial.meter());
    Overloader(objective, costs, budget, trial).Run(brief.parents[0]->removal.nodes, pacer);
  };
  return OperatorFrom({.name = "overload", .prior = 8, .succeeds_parent = false}, run);
}

}  // namespace k2ga

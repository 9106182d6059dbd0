#include "server/search/adaptive/operator_choice.h"

#include <algorithm>
#include <cmath>

namespace k2ga {
namespace {

// What is left to an operator or a family that has not paid. It may yet, with longer episodes.
constexpr double kLeastPromise = 0.04;
constexpr double kLeastShare = 0.15;
// Either family can improve what it could never have found, and local operators most of all,
// unless it is links that they have to move.
constexpr double kLeastLocal = 0.4;
constexpr double kLeastMultilevel = 0.12;
// The weight that past gains and work keep with each episode.
constexpr double kMemory = 0.85;

bool IsAvailable(const Operator& op, const Situation& situation) {
  return (situation.folded || op.traits().family == Family::kLocal) && op.Suits(situation);
}

}  // namespace

Family LikelierFamily(const Situation& situation) {
  constexpr int64_t kFew = 40;
  const Subproblem& subproblem = situation.subproblem;
  const bool borders = subproblem.links || subproblem.measure.kind() == Measure::Kind::kSupply;
  return situation.folded &&
                 (borders || kFew * std::ssize(situation.leader.nodes) < situation.linked_nodes)
             ? Family::kMultilevel
             : Family::kLocal;
}

OperatorChoice::OperatorChoice() {
  for (const auto& op : AllOperators()) arms_.push_back({op.get()});
}

const Operator& OperatorChoice::FromScratch(const Situation& situation, Random& random) {
  // Each has a turn, but only after two for a multilevel one if that is the likelier family.
  for (const bool likelier : {true, false}) {
    for (Arm& arm : arms_) {
      const Operator::Traits& traits = arm.op->traits();
      if (traits.parents != Parents::kNone ||
          likelier != (traits.family == LikelierFamily(situation)))
        continue;
      const int turns = likelier && traits.family == Family::kMultilevel ? 2 : 1;
      if (arm.tries >= turns || !IsAvailable(*arm.op, situation)) continue;
      ++arm.tries;
      return *arm.op;
    }
  }
  return Draw(
      [&](const Arm& arm) {
        const Operator::Traits& traits = arm.op->traits();
        return traits.parents == Parents::kNone
                   ? traits.prior * Promise(arm.best, traits.family, situation)
                   : 0;
      },
      situation, random);
}

Family OperatorChoice::ChooseFamily(const Situation& situation, Random& random) const {
  if (!situation.folded) return Family::kLocal;
  const auto rate = [&](Family family) {
    return 1e-15 + AccountOf(family).gain / AccountOf(family).work;
  };
  const double share = rate(Family::kLocal) / (rate(Family::kLocal) + rate(Family::kMultilevel));
  const double local =
      std::max(situation.subproblem.links ? kLeastMultilevel : kLeastLocal,
               Promise(AccountOf(Family::kLocal).best, Family::kLocal, situation)) *
      (kLeastShare + share);
  const double multilevel = std::max(kLeastMultilevel, Promise(AccountOf(Family::kMultilevel).best,
                                                               Family::kMultilevel, situation)) *
                            (kLeastShare + 1 - share);
  return random.Chance(local / (local + multilevel)) ? Family::kLocal : Family::kMultilevel;
}

const Operator& OperatorChoice::Within(Family family, const Situation& situation,
                                       Random& random) const {
  // The local priors are from graphs on which local operators lead.
  const double highest = family == Family::kLocal && MultilevelLeads(situation) ? 0.8 : 1e9;
  return Draw(
      [&](const Arm& arm) {
        // An operator that has stopped paying may start again.
        constexpr double kFloor = 0.15;
        const Operator::Traits& traits = arm.op->traits();
        return traits.family == family && traits.parents != Parents::kNone
                   ? std::min(highest, traits.prior) * (kFloor + arm.merit)
                   : 0;
      },
      situation, random);
}

bool OperatorChoice::MultilevelLeads(const Situation& situation) const {
  return Promise(AccountOf(Family::kLocal).best, Family::kLocal, situation) < 0.2;
}

void OperatorChoice::Record(const Experience& experience) {
  Arm& arm = *std::ranges::find(arms_, experience.op, &Arm::op);
  // A gain far below the usual counts for less.
  constexpr double kLargeGain = 0.05;
  const double gain = std::min(experience.gain, kLargeGain);
  const double weight = gain > 0 ? std::clamp(5 * gain / (usual_gain_ + 1e-12), 0.2, 1.0) : 1;
  if (gain > 0) usual_gain_ += 0.3 * (gain - usual_gain_);
  arm.merit += 0.3 * (weight * experience.reward - arm.merit);
  arm.best = std::min(arm.best, experience.unaided);
  Account& account = accounts_[static_cast<size_t>(arm.op->traits().family)];
  account.best = std::min(account.best, experience.unaided);
  for (Account& each : accounts_) each.gain *= kMemory;
  for (Account& each : accounts_) each.work = 1 + each.work * kMemory;
  account.gain += gain;
  account.work += static_cast<double>(experience.work);
}

double OperatorChoice::Promise(Value value, Family family, const Situation& situation) const {
  if (value == Removal::kNone) return family == LikelierFamily(situation) ? 1 : kLeastPromise;
  // An operator is compared with the best run from scratch, and a family with the better family.
  Value best = value;
  for (const Arm& arm : arms_) {
    if (arm.op->traits().parents == Parents::kNone) best = std::min(best, arm.best);
  }
  if (family == Family::kMultilevel) best = std::min(best, AccountOf(Family::kLocal).best);
  // A tally changes several times as fast as the cost that goes with it.
  const double scale = situation.subproblem.limit ? 0.01 : 0.04;
  const double gap = static_cast<double>(value - best) / (1 + std::abs(static_cast<double>(best)));
  return kLeastPromise + 1 / (1 + gap * gap / (scale * scale));
}

const Operator& OperatorChoice::Draw(const std::function<double(const Arm&)>& weight,
                                     const Situation& situation, Random& random) const {
  const Operator* chosen = &OperatorNamed("reheat");
  double total = 0;
  for (const Arm& arm : arms_) {
    const double own = weight(arm);
    if (own == 0 || !IsAvailable(*arm.op, situation)) continue;
    total += own;
    if (random.Chance(own / total)) chosen = arm.op;
  }
  return *chosen;
}

}  // namespace k2ga

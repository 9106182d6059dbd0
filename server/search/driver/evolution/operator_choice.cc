#include "server/search/driver/evolution/operator_choice.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace k2ga {
namespace {

// So many first episodes start from scratch, unless an operator bids for them. Of the early ones,
// every other does. Later every third does: reheats make small gains often, and would crowd out
// the runs from scratch that make large ones.
constexpr int kFirstEpisodes = 3;
constexpr int kEarlyEpisodes = 8;
constexpr int kFreshEvery = 3;
// What is left to an operator or a family that has not paid. It may yet, with longer episodes.
constexpr double kLeastPromise = 0.04;
constexpr double kLeastShare = 0.15;
constexpr double kLeastMerit = 0.15;
// The least promise of a family. Either can improve what it could never have found, and the local
// one most of all.
constexpr double kLeastLocal = 0.4;
constexpr double kLeastOther = 0.12;
// How far an episode moves the running means of merit and gain.
constexpr double kLearningRate = 0.3;

}  // namespace

OperatorChoice::OperatorChoice(const Repertoire& repertoire, double far_behind, Random& random)
    : repertoire_(repertoire), far_behind_(far_behind), random_(random) {
  for (const Operator& op : repertoire.operators) arms_.push_back({&op});
}

bool OperatorChoice::IsUnderWay() const { return chosen_ + held_ > kFirstEpisodes; }

const Operator& OperatorChoice::Choose(const Removal& leader, bool closing) {
  for (Arm& arm : arms_) arm.bid = arm.op->bid(leader);
  likelier_ = repertoire_.likelier(leader);
  if (const Operator* const op = Holding(closing)) {
    ++held_;
    return *op;
  }
  const int64_t turn = chosen_++;
  const bool first = turn < kFirstEpisodes;
  const bool early = turn < kEarlyEpisodes;
  for (const Arm& arm : arms_) {
    if (turn > 0 && arm.bid.suits && arm.bid.first == turn) return *arm.op;
  }
  const Operator* op = nullptr;
  if (!closing && (first || turn % (early ? 2 : kFreshEvery) == 0)) op = FromScratch();
  if (op != nullptr) return *op;
  const Family family = ChooseFamily();
  if ((early || closing) && family == Family::kLocal && !repertoire_.local_is_weak &&
      !MultilevelLeads()) {
    op = Bidder(Family::kLocal, closing ? &Bid::last : &Bid::early);
    if (op == nullptr && !closing) op = FromScratch();
  }
  return op != nullptr ? *op : Within(family);
}

const Operator* OperatorChoice::Bidder(Family family, int Bid::*turns) {
  const auto wait = [&](const Arm& arm) { return (1 + arm.taken.*turns) / arm.op->traits.prior; };
  Arm* next = nullptr;
  for (Arm& arm : arms_) {
    const bool bids =
        arm.op->traits.family == family && arm.bid.suits && arm.taken.*turns < arm.bid.*turns;
    if (bids && (next == nullptr || wait(arm) < wait(*next))) next = &arm;
  }
  if (next == nullptr) return nullptr;
  ++(next->taken.*turns);
  return next->op;
}

const Operator* OperatorChoice::FromScratch() {
  const auto competes = [](const OperatorTraits& traits) {
    return traits.parents == Parents::kNone && traits.family != Family::kHolding;
  };
  // Each has a turn, those of the likelier family first. A likelier multilevel one has two.
  for (const bool likelier : {true, false}) {
    for (Arm& arm : arms_) {
      const OperatorTraits& traits = arm.op->traits;
      const int turns = likelier && traits.family == Family::kMultilevel ? 2 : 1;
      if (!competes(traits) || likelier != (traits.family == likelier_) || arm.tries >= turns ||
          !arm.bid.suits)
        continue;
      ++arm.tries;
      return arm.op;
    }
  }
  return Draw([&](const Arm& arm) {
    const OperatorTraits& traits = arm.op->traits;
    return competes(traits) ? traits.prior * Promise(arm.best, traits.family) : 0;
  });
}

const Operator* OperatorChoice::Holding(bool closing) {
  const auto holds = [](const Arm& arm) {
    return arm.bid.suits && arm.op->traits.family == Family::kHolding;
  };
  if (std::ranges::none_of(arms_, holds)) return nullptr;
  // Where long cuts are likelier, the multilevel search must not wait for the early turns.
  if (likelier_ == Family::kMultilevel && held_ > 0 && chosen_ == 0) return nullptr;
  if (const Operator* const op = Bidder(Family::kHolding, &Bid::early)) return op;
  constexpr double kLeastTurns = 0.1;  // For either side.
  const double share = std::lerp(kLeastTurns, 1 - kLeastTurns, holding_credit_.ShareOfFirst());
  if (!random_.Chance(share)) return nullptr;
  return Draw([&](const Arm& arm) {
    const OperatorTraits& traits = arm.op->traits;
    if (!holds(arm) || (closing && traits.parents == Parents::kNone)) return 0.0;
    return traits.prior * (kLeastMerit + arm.merit);
  });
}

Family OperatorChoice::ChooseFamily() {
  const auto is_multilevel = [](const Arm& arm) {
    const OperatorTraits& traits = arm.op->traits;
    return arm.bid.suits && traits.family == Family::kMultilevel &&
           traits.parents != Parents::kNone;
  };
  if (std::ranges::none_of(arms_, is_multilevel)) return Family::kLocal;
  const auto weight = [&](Family family, double least, double share) {
    return std::max(least, Promise(BestOf(family), family)) * (kLeastShare + share);
  };
  const double share = credit_.ShareOfFirst();
  const double local =
      weight(Family::kLocal, repertoire_.local_is_weak ? kLeastOther : kLeastLocal, share);
  const double multilevel = weight(Family::kMultilevel, kLeastOther, 1 - share);
  return random_.Chance(local / (local + multilevel)) ? Family::kLocal : Family::kMultilevel;
}

const Operator& OperatorChoice::Within(Family family) {
  // The local priors are from graphs on which local operators lead. Elsewhere they are evened out.
  constexpr double kEvenPrior = 0.8;
  const bool even = family == Family::kLocal && MultilevelLeads();
  return *Draw([&](const Arm& arm) {
    const OperatorTraits& traits = arm.op->traits;
    if (traits.family != family || traits.parents == Parents::kNone) return 0.0;
    return (even ? std::min(kEvenPrior, traits.prior) : traits.prior) * (kLeastMerit + arm.merit);
  });
}

bool OperatorChoice::MultilevelLeads() const {
  constexpr double kLittlePromise = 0.2;
  return Promise(BestOf(Family::kLocal), Family::kLocal) < kLittlePromise;
}

void OperatorChoice::Record(const Experience& experience) {
  // A huge gain counts as a large one, and one below a fifth of the usual counts for less.
  constexpr double kLargeGain = 0.05;
  constexpr double kSmall = 0.2;
  Arm& arm = *std::ranges::find(arms_, experience.op, &Arm::op);
  const double gain = std::min(experience.gain, kLargeGain);
  const double weight =
      gain > 0 ? std::clamp(gain / kSmall / (usual_gain_ + 1e-12), kSmall, 1.0) : 1;
  if (gain > 0) usual_gain_ += kLearningRate * (gain - usual_gain_);
  arm.merit += kLearningRate * (weight * experience.reward - arm.merit);
  const Family family = arm.op->traits.family;
  holding_credit_.Record(family == Family::kHolding, gain, experience.work);
  if (family == Family::kHolding) return;
  arm.best = std::min(arm.best, experience.unaided);
  bests_[static_cast<size_t>(family)] = std::min(BestOf(family), experience.unaided);
  credit_.Record(family == Family::kLocal, gain, experience.work);
}

double OperatorChoice::Promise(Value value, Family family) const {
  if (value == Removal::kNone) return family == likelier_ ? 1 : kLeastPromise;
  // An operator is compared with the best run from scratch, and a family with the better family.
  Value best = value;
  for (const Arm& arm : arms_) {
    if (arm.op->traits.parents == Parents::kNone) best = std::min(best, arm.best);
  }
  if (family == Family::kMultilevel) best = std::min(best, BestOf(Family::kLocal));
  const double gap = static_cast<double>(value - best) / (1 + std::abs(static_cast<double>(best)));
  return kLeastPromise + 1 / (1 + gap * gap / (far_behind_ * far_behind_));
}

const Operator* OperatorChoice::Draw(const std::function<double(const Arm&)>& weight) {
  const Operator* chosen = nullptr;
  double total = 0;
  for (const Arm& arm : arms_) {
    const double own = weight(arm);
    if (own == 0 || !arm.bid.suits) continue;
    total += own;
    if (random_.Chance(own / total)) chosen = arm.op;
  }
  return chosen;
}

}  // namespace k2ga

#include "server/search/objectives/components/annealing/tuner.h"

#include <algorithm>
#include <cmath>

namespace k2ga {
namespace {

constexpr size_t kFreshKept = 4;
constexpr int kFreshTerm = 16;
constexpr size_t kReheatsKept = 24;
// Below this, the crossover that follows a reheat costs more than the reheat.
constexpr double kMinReheatPasses = 30;

// Scales by a log-normal factor whose logarithm has the deviation `spread`.
void Vary(double& value, double spread, double low, double high, Random& random) {
  value = std::clamp(value * std::exp(spread * random.Normal()), low, high);
}

void VaryMoves(AnnealSettings& settings, double step, Random& random) {
  Vary(settings.merge_share, 1.2 * step, 0.002, 1, random);
  Vary(settings.moves_per_split, 0.7 * step, 0.1, 20, random);
  Vary(settings.join_share, 0.3 * step, 0.1, 2.5, random);
  Vary(settings.stiffness, 0.6 * step, 0.5, 10, random);
  Vary(settings.end_temperature, 0.25 * step, 0.02, 0.16, random);
}

// Sparse graphs want many merges; those with dense communities want very few.
void DrawMoves(AnnealSettings& settings, Random& random) {
  const bool sparse = random.Chance(0.7);
  settings.merge_share = sparse ? random.LogUniform(0.4, 1) : random.LogUniform(0.005, 0.3);
  settings.moves_per_split = sparse ? random.LogUniform(0.4, 4) : random.LogUniform(1, 15);
  settings.join_share = random.LogUniform(0.4, 2);
}

}  // namespace

AnnealSettings ProposeForContraction(AnnealSettings origin, Random& random) {
  origin.start_temperature = random.LogUniform(0.15, 0.6);
  origin.hold_from = 0;
  // Most of a contraction's nodes border protected ones, which can be merged but not evicted.
  if (random.Chance(0.6)) {
    origin.merge_share = random.LogUniform(0.3, 1);
    origin.moves_per_split = random.LogUniform(0.3, 3);
  }
  return origin;
}

AnnealSettings Tuner::ProposeFresh(double price_guess, Random& random) const {
  // Short runs mislead, so there is always some exploring.
  const double exploring = 0.3 + 3.0 / static_cast<double>(fresh_runs_ + 3);
  if (best_fresh_.empty() || random.Chance(exploring)) {
    AnnealSettings settings;
    // A greedy removal's yield can be twenty times too high, and too high a price is a trap: large
    // parts form and never split.
    const bool early = fresh_runs_ < 12;
    settings.price = price_guess * (early ? random.LogUniform(0.05, 3) : random.LogUniform(0.3, 6));
    settings.start_temperature = random.LogUniform(0.35, 1.4);
    if (fresh_runs_ >= 6 && random.Chance(0.6)) {
      // The price at which a good run ended is the best evidence of what a node is worth.
      const FreshRun& good = random.Pick(best_fresh_);
      settings.price =
          std::sqrt(good.final_price * good.settings.price) * random.LogUniform(0.5, 1.2);
      settings.start_temperature = random.LogUniform(0.2, 1.2);
    }
    settings.follow = random.Chance(0.25) ? 0 : 1;
    settings.hold_from = random.Chance(0.4) ? 0 : 0.7 * random.Unit();
    if (!best_fresh_.empty() && random.Chance(0.6)) {
      // Wherever a run began, the price at which it ended is about right, or somewhat too high.
      settings.price = random.Pick(best_fresh_).final_price * random.LogUniform(0.25, 0.9);
      settings.hold_from = 0.7 * random.Unit();
    }
    settings.end_temperature = random.LogUniform(0.035, 0.14);
    if (early && settings.price < price_guess / 2) {
      // Too low a price is no trap if it may rise from the start, with the temperature behind it.
      settings.follow = 1;
      settings.hold_from /= 3;
    }
    DrawMoves(settings, random);
    return settings;
  }
  const size_t rank = std::min(random.Below(best_fresh_.size()), random.Below(best_fresh_.size()));
  AnnealSettings settings = best_fresh_[rank].settings;
  const double step = random.LogUniform(0.3, 1.2);
  Vary(settings.price, 0.4 * step, 1e-6, 1e30, random);
  Vary(settings.start_temperature, 0.4 * step, 0.15, 2.5, random);
  settings.hold_from = std::clamp(settings.hold_from + 0.2 * step * random.Normal(), 0.0, 0.75);
  VaryMoves(settings, step, random);
  return settings;
}

void Tuner::RecordFresh(const FreshRun& run) {
  // The best run may have been a lucky one, so now and then it has to prove itself again.
  if (++fresh_runs_ % kFreshTerm == 0) best_fresh_.erase(best_fresh_.begin());
  best_fresh_.insert(std::ranges::lower_bound(best_fresh_, run.value, {}, &FreshRun::value), run);
  if (best_fresh_.size() > kFreshKept) best_fresh_.pop_back();
}

Recipe Tuner::ProposeReheat(const AnnealSettings& origin, double max_passes, Random& random) const {
  Recipe recipe{origin};
  AnnealSettings& settings = recipe.settings;
  const double min_passes = std::min(kMinReheatPasses, max_passes);
  double total = 0;
  for (const Reheat& reheat : reheats_) total += reheat.merit;
  if (total == 0 || random.Chance(0.3)) {
    settings.start_temperature = random.LogUniform(0.15, 0.7);
    settings.hold_from = random.Chance(0.7) ? 0 : 0.6 * random.Unit();
    if (random.Chance(0.5)) DrawMoves(settings, random);
    recipe.passes = random.LogUniform(std::max(min_passes, max_passes / 20), max_passes);
  } else {
    double draw = random.Unit() * total;
    for (const Reheat& reheat : reheats_) {
      if (draw >= 0) recipe = reheat.recipe;
      draw -= reheat.merit;
    }
    Vary(settings.start_temperature, 0.2, 0.1, 1, random);
    recipe.passes *= 1.3;  // Short ones stop paying first.
    Vary(recipe.passes, 0.7, min_passes, max_passes, random);
  }
  settings.price = origin.price;
  Vary(settings.price, 0.15, 1e-6, 1e30, random);
  VaryMoves(settings, 0.5, random);
  return recipe;
}

void Tuner::RecordReheat(const Recipe& recipe, double gain) {
  // Gain for its work would favour short reheats too much: they only polish.
  reheats_.push_back({recipe, gain / std::sqrt(recipe.passes + kMinReheatPasses)});
  if (reheats_.size() > kReheatsKept) reheats_.pop_front();
}

FringeSettings Tuner::ProposeFringe(Random& random) const {
  FringeSettings settings = fringe_;
  if (random.Chance(0.5)) {
    settings.start_temperature = random.LogUniform(0.15, 0.45);
    settings.aversion = random.LogUniform(1, 2.5);
  }
  Vary(settings.start_temperature, 0.1, 0.1, 0.6, random);
  settings.end_temperature = settings.start_temperature * random.LogUniform(0.2, 0.5);
  return settings;
}

void Tuner::RecordFringe(const FringeRecord& run) {
  if (run.improved) fringe_ = run.settings;
}

AnnealSettings Tuner::Best(double price_guess) const {
  return best_fresh_.empty() ? AnnealSettings{.price = price_guess} : best_fresh_.front().settings;
}

}  // namespace k2ga

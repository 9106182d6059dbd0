#include "server/search/objectives/components/annealing/tuner.h"

#include <algorithm>
#include <cmath>

namespace k2ga {
namespace {

constexpr size_t kFreshKept = 4;  // The best runs from scratch, which new ones are varied from.
constexpr int kFreshTerm = 16;    // Every so many runs the best, perhaps a lucky one, is forgotten.
constexpr size_t kReheatsKept = 24;      // What pays changes as the solve goes on.
constexpr Range kAnyPrice{1e-6, 1e30};   // Only keeps it positive and finite.
constexpr double kMinReheatPasses = 30;  // A shorter reheat costs less than its crossover.

// A table of mutations: the setting, its spread for a step of 1, and the range it is kept in.
void VaryMoves(AnnealSettings& settings, double step, Random& random) {
  random.Vary(settings.merge_share, 1.2 * step, {0.002, 1});
  random.Vary(settings.moves_per_split, 0.7 * step, {0.1, 20});
  random.Vary(settings.join_share, 0.3 * step, {0.1, 2.5});
  random.Vary(settings.stiffness, 0.6 * step, {0.5, 10});
  random.Vary(settings.end_temperature, 0.25 * step, {0.02, 0.16});
}

// The further mutations of a run from scratch, in the columns of VaryMoves.
AnnealSettings VaryFresh(AnnealSettings settings, Random& random) {
  const double step = random.LogUniform(0.3, 1.2);  // From fine tuning to a leap.
  random.Vary(settings.price, 0.4 * step, kAnyPrice);
  random.Vary(settings.start_temperature, 0.4 * step, {0.15, 2.5});
  settings.steer_from = std::clamp(settings.steer_from + 0.2 * step * random.Normal(), 0.0, 0.75);
  VaryMoves(settings, step, random);
  return settings;
}

// A table of ranges: for sparse graphs, which want many merges, and for dense communities.
void DrawMoves(AnnealSettings& settings, Random& random) {
  const bool sparse = random.Chance(0.7);
  settings.merge_share = sparse ? random.LogUniform(0.4, 1) : random.LogUniform(0.005, 0.3);
  settings.moves_per_split = sparse ? random.LogUniform(0.4, 4) : random.LogUniform(1, 15);
  settings.join_share = random.LogUniform(0.4, 2);
}

}  // namespace

// A table of ranges. The run starts from a good removal, so it is cool and held at the budget.
AnnealSettings ProposeForContraction(AnnealSettings origin, Random& random) {
  origin.start_temperature = random.LogUniform(0.15, 0.6);
  origin.steer_from = 0;
  // Most of a contraction's nodes border protected ones, which can be merged but not evicted.
  if (random.Chance(0.6)) {
    origin.merge_share = random.LogUniform(0.3, 1);
    origin.moves_per_split = random.LogUniform(0.3, 3);
  }
  return origin;
}

AnnealSettings Tuner::ProposeFresh(double price_guess, Random& random) const {
  constexpr double kExploring = 0.3;  // The least chance of new settings: short runs mislead.
  constexpr double kFadingRuns = 3;   // A further chance starts at 1, and has halved after these.
  constexpr int kEarlyRuns = 12;      // Until then the guess may be twenty times too high.
  constexpr Range kEarlyPrice{0.05, 3};  // Times the guess. Too high, and parts never split again.
  constexpr Range kLatePrice{0.3, 6};  // Times the guess, which by then comes from a good removal.
  constexpr Range kHeat{0.35, 1.4};    // Hot enough to make up for a poor price.
  constexpr double kLearning = 0.6;    // Each of two chances to take the price from a good run.
  constexpr int kRunsToLearn = 6;      // Before these, a good run's starting price says little.
  constexpr Range kOfMeanPrice{0.5, 1.2};    // Times the mean of that run's first and last price.
  constexpr Range kLearnedHeat{0.2, 1.2};    // A better price needs less heat.
  constexpr Range kOfFinalPrice{0.25, 0.9};  // A run's last price is right or somewhat too high.
  constexpr double kFixedHeat = 0.25;  // The chance that the temperature ignores the price's drift.
  constexpr double kSteerAtOnce = 0.4;    // The chance that the price adapts from the start.
  constexpr double kLatestSteer = 0.7;    // Leaves the rest of the run for reaching the budget.
  constexpr Range kEndHeat{0.035, 0.14};  // Colder polishes more, but wastes moves once frozen.
  const double fading = kFadingRuns / (static_cast<double>(fresh_runs_) + kFadingRuns);
  if (!best_fresh_.empty() && !random.Chance(kExploring + fading)) {
    const size_t kept = best_fresh_.size();
    const size_t rank = std::min(random.Below(kept), random.Below(kept));
    return VaryFresh(best_fresh_[rank].settings, random);
  }
  const bool early = fresh_runs_ < kEarlyRuns;
  AnnealSettings settings{price_guess * random.LogUniform(early ? kEarlyPrice : kLatePrice)};
  settings.start_temperature = random.LogUniform(kHeat);
  if (fresh_runs_ >= kRunsToLearn && random.Chance(kLearning)) {
    const FreshRun& good = random.Pick(best_fresh_);
    settings.price =
        std::sqrt(good.final_price * good.settings.price) * random.LogUniform(kOfMeanPrice);
    settings.start_temperature = random.LogUniform(kLearnedHeat);
  }
  settings.follow = random.Chance(kFixedHeat) ? 0 : 1;
  settings.steer_from = random.Chance(kSteerAtOnce) ? 0 : kLatestSteer * random.Unit();
  if (!best_fresh_.empty() && random.Chance(kLearning)) {
    settings.price = random.Pick(best_fresh_).final_price * random.LogUniform(kOfFinalPrice);
    settings.steer_from = kLatestSteer * random.Unit();
  }
  settings.end_temperature = random.LogUniform(kEndHeat);
  if (early && settings.price < price_guess / 2) {
    // Too low a price is no trap if it may rise early, and the temperature follows it.
    settings.follow = 1;
    settings.steer_from /= 3;
  }
  DrawMoves(settings, random);
  return settings;
}

void Tuner::RecordFresh(const FreshRun& run) {
  if (++fresh_runs_ % kFreshTerm == 0) best_fresh_.erase(best_fresh_.begin());
  best_fresh_.insert(std::ranges::lower_bound(best_fresh_, run.value, {}, &FreshRun::value), run);
  if (best_fresh_.size() > kFreshKept) best_fresh_.pop_back();
}

Recipe Tuner::ProposeReheat(const AnnealSettings& origin, double max_passes, Random& random) const {
  constexpr double kExploring = 0.3;    // The chance of a new recipe, though a recent one has paid.
  constexpr Range kHeat{0.15, 0.7};     // Cooler than from scratch, to keep much of the parent.
  constexpr double kSteerAtOnce = 0.7;  // Mostly, since the parent is at the budget already.
  constexpr double kLatestSteer = 0.6;  // Leaves the rest of the run for returning to the budget.
  constexpr double kMostReheats = 20;   // Of a new recipe in `max_passes`: short ones only polish.
  constexpr double kLengthening = 1.3;  // Of a reused recipe: short ones stop paying first.
  Recipe recipe{origin};
  AnnealSettings& settings = recipe.settings;
  const double min_passes = std::min(kMinReheatPasses, max_passes);
  double total = 0;
  for (const Reheat& reheat : reheats_) total += reheat.merit;
  if (total == 0 || random.Chance(kExploring)) {
    settings.start_temperature = random.LogUniform(kHeat);
    settings.steer_from = random.Chance(kSteerAtOnce) ? 0 : kLatestSteer * random.Unit();
    if (random.Chance(0.5)) DrawMoves(settings, random);
    recipe.passes = random.LogUniform(std::max(min_passes, max_passes / kMostReheats), max_passes);
  } else {
    double draw = random.Unit() * total;
    for (const Reheat& reheat : reheats_) {
      if (draw >= 0) recipe = reheat.recipe;
      draw -= reheat.merit;
    }
    // Mutations, in the columns of VaryMoves.
    random.Vary(settings.start_temperature, 0.2, {0.1, 1});
    random.Vary(recipe.passes *= kLengthening, 0.7, {min_passes, max_passes});
  }
  settings.price = origin.price;
  random.Vary(settings.price, 0.15, kAnyPrice);  // Only slightly: it suited the parent.
  VaryMoves(settings, 0.5, random);
  return recipe;
}

void Tuner::RecordReheat(const Recipe& recipe, double gain) {
  // Gain for its work would favour short reheats too much: they only polish.
  reheats_.push_back({recipe, gain / std::sqrt(recipe.passes + kMinReheatPasses)});
  if (reheats_.size() > kReheatsKept) reheats_.pop_front();
}

// A table of ranges: half the runs draw anew, and the others vary the last settings that paid.
FringeSettings Tuner::ProposeFringe(Random& random) const {
  FringeSettings settings = fringe_;
  if (random.Chance(0.5)) {
    settings.start_temperature = random.LogUniform(0.15, 0.45);
    settings.aversion = random.LogUniform(1, 2.5);
  }
  random.Vary(settings.start_temperature, 0.1, {0.1, 0.6});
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

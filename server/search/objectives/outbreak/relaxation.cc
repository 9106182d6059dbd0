#include "server/search/objectives/outbreak/relaxation.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "server/search/objectives/outbreak/samples/worths.h"

namespace k2ga {
namespace {

// The temperature at which a run ends: 1.5% more merit then gives e times the odds.
constexpr double kLastHeat = 0.015;
// A run updates its chances this often, unless an update would then cost more than its samples:
// it takes about this work for each choice.
constexpr double kUpdates = 300;
constexpr Work kUpdateWork = 2;
// A running mean remembers this share of the run at first, and this at the end. With a short
// memory, noise decides which choices are taken, and the run ends worse than it began.
constexpr double kFirstMemory = 0.05;
constexpr double kLastMemory = 0.3;
// A chance moves this many times as fast as a running mean. Neither moves by more than the next in
// one update, or choices that stand in for each other would swing in and out together.
constexpr double kPace = 5;
constexpr double kMostRate = 0.3;
// In a run of no more samples than this, merits are so noisy that it would end worse than it began.
// So those of its start's choices count double, by a margin that fades quickly in longer runs.
constexpr double kFewSamples = 100;
// A chance this near to 0 or 1 is not drawn.
constexpr float kSure = 0.003F;

// About (number / base) to the power, within 2 to the ±60. A double's bits rise much as its
// logarithm does, which is exact enough for a temperature and many times quicker than std::pow.
double RoughPower(double number, double base, double power) {
  constexpr double kOctave = 0x1p52;
  const auto apart =
      static_cast<double>(std::bit_cast<int64_t>(number) - std::bit_cast<int64_t>(base));
  const double shift = std::clamp(apart * power, -60 * kOctave, 60 * kOctave);
  return std::bit_cast<double>(std::bit_cast<int64_t>(1.0) + static_cast<int64_t>(shift));
}

struct Contender {
  float odds;
  float cost;
};

// The factor on the odds at which the chances spend the budget, by Newton's method.
double Balance(std::span<const Contender> contenders, double budget, Meter& meter) {
  constexpr int kMostSteps = 5;
  constexpr double kLongestStep = 2;
  constexpr double kNear = 0.05;
  double factor = 1;
  for (int i = 0; i < kMostSteps; ++i) {
    meter.Spend(1 + std::ssize(contenders) / 2);
    double spent = 0;
    double slope = 1e-30;
    for (const auto [odds, cost] : contenders) {
      const double kept = 1 / (1 + factor * odds);
      spent += cost * (1 - kept);
      slope += cost * (1 - kept) * kept;
    }
    const double step = std::clamp((budget - spent) / slope, -kLongestStep, kLongestStep);
    factor *= std::exp(step);
    if (std::abs(step) < kNear) break;
  }
  return factor;
}

}  // namespace

// Adds up the worths in samples, each with a removal of its own.
class Relaxation::Sampler {
 public:
  explicit Sampler(const Percolation& percolation)
      : worths_(percolation), removed_(percolation.choice_count()), sums_(removed_.size()) {}

  [[nodiscard]] static auto Create(const Percolation& percolation, Workspace& /*workspace*/) {
    return std::make_shared<Sampler>(percolation);
  }

  void Reset(std::span<const NodeId> gone, Meter& meter) {
    meter.Spend(std::ssize(sums_) / 4);
    std::ranges::fill(sums_, 0);
    std::ranges::fill(removed_, 0);
    for (const NodeId choice : gone) removed_[choice] = 1;
  }

  // Gives the number of samples that `work` allowed: at least one.
  int Sample(std::span<const Choice> choices, Work work, Trial& trial) {
    Meter& meter = trial.meter();
    doubtful_.clear();
    for (const Choice& choice : choices) {
      removed_[choice.id] = choice.chance > 0.5F ? 1 : 0;
      if (choice.chance > kSure && choice.chance < 1 - kSure)
        doubtful_.emplace_back(choice.id, static_cast<uint32_t>(choice.chance * 0x1p32F));
    }
    meter.Spend(std::ssize(choices) / 4);
    int samples = 0;
    for (const Work end = meter.spent() + work; meter.spent() < end; ++samples) {
      meter.Spend(1 + std::ssize(doubtful_) / 3);
      Random random(trial.random().Next());
      for (const auto& [choice, chance] : doubtful_)
        removed_[choice] = random.Next() >> 32 < chance ? 1 : 0;
      worths_.Add(trial.random().Next(), removed_, sums_, meter);
    }
    return samples;
  }

  [[nodiscard]] std::span<double> sums() { return sums_; }

 private:
  Worths worths_;
  std::vector<uint8_t> removed_;
  std::vector<double> sums_;
  std::vector<std::pair<NodeId, uint32_t>> doubtful_;  // With their chances, times 2^32.
};

Relaxation::Relaxation(const OutbreakObjective& objective, const Costs& costs, Cooling cooling,
                       std::span<const std::vector<NodeId>> starts, Meter& meter)
    : objective_(&objective), costs_(&costs), cooling_(cooling) {
  std::vector<float> shares(objective.percolation().choice_count());
  for (const std::vector<NodeId>& start : starts) {
    for (const NodeId choice : start) shares[choice] += 1 / static_cast<float>(starts.size());
  }
  const std::vector<NodeId> removable = costs.Removable();
  choices_.reserve(removable.size());
  for (const NodeId choice : removable) {
    meter.Spend(2);
    // What is free is worth having, but must not be divided by.
    const double cost = std::max(1e-9, static_cast<double>(costs.Of(choice)) / costs.mean());
    choices_.push_back({choice, static_cast<float>(cost), shares[choice], shares[choice]});
  }
}

void Relaxation::CoolTo(double progress, RunLength length, Trial& trial, Workspace& workspace) {
  Meter& meter = trial.meter();
  const Pacer pacer(length, meter);
  Sampler& sampler = workspace.Get<Sampler>(objective_->percolation());
  sampler.Reset(objective_->gone(), meter);
  const double first = progress_;
  const Work batch =
      1 +
      std::max(static_cast<Work>(static_cast<double>(length.work) / (progress - first) / kUpdates),
               kUpdateWork * std::ssize(choices_));
  for (double done = 0; done < 1;) {
    const int samples = sampler.Sample(choices_, batch, trial);
    samples_ += samples;
    done = std::min(1.0, pacer.Progress());
    const double before = std::exchange(progress_, std::lerp(first, progress, done));
    const double rate =
        std::min(kMostRate, (progress_ - before) / std::lerp(kFirstMemory, kLastMemory, progress_));
    const double heat = cooling_.heat * std::pow(kLastHeat / cooling_.heat, progress_);
    Learn(sampler.sums(), samples, std::max(rate, 1 / static_cast<double>(++updates_)), meter);
    if (updates_ == 1) price_ = FirstPrice(meter);
    Move(heat, std::min(kMostRate, kPace * rate), meter);
  }
}

void Relaxation::Learn(std::span<double> sums, int samples, double rate, Meter& meter) {
  const Percolation& percolation = objective_->percolation();
  const double share = 1.0 / samples;
  for (Choice& choice : choices_) {
    const double worth = percolation.Alone(choice.id) + share * std::exchange(sums[choice.id], 0);
    choice.merit += rate * (worth / choice.cost - choice.merit);
  }
  meter.Spend(std::ssize(choices_) / 2);
}

double Relaxation::FirstPrice(Meter& meter) const {
  std::vector<double> merits;
  for (const Choice& choice : choices_) {
    if (choice.merit > 0) merits.push_back(choice.merit);
  }
  meter.Spend(3 * std::ssize(choices_));
  if (merits.empty()) return 1;
  const auto last = merits.begin() + static_cast<int64_t>(std::min(
                                         Budget(), static_cast<double>(merits.size() - 1)));
  std::ranges::nth_element(merits, last, std::greater());
  return *last;
}

void Relaxation::Move(double heat, double step, Meter& meter) {
  constexpr double kLeastOdds = 1e-4;
  constexpr float kCertainOdds = 1e18F;
  const double least = price_ * std::pow(kLeastOdds, heat);
  const double trust = std::min(1.0, std::pow(kFewSamples * progress_ / samples_, 2));
  std::vector<Contender> contenders;
  for (Choice& choice : choices_) {
    const double merit = choice.merit * (1 + trust * choice.started);
    choice.odds = choice.id == cooling_.forced ? kCertainOdds : 0;
    if (merit > least && choice.odds == 0 && choice.id != cooling_.banned)
      choice.odds = static_cast<float>(RoughPower(merit, price_, 1 / heat));
    if (choice.odds > 0) contenders.push_back({choice.odds, choice.cost});
  }
  const double factor = Balance(contenders, Budget(), meter);
  price_ = std::max(price_ / std::pow(factor, heat), std::numeric_limits<double>::min());
  for (Choice& choice : choices_) {
    if (choice.odds == 0 && choice.chance == 0) continue;
    const double wanted = 1 - 1 / (1 + factor * choice.odds);
    choice.chance += static_cast<float>(step * (wanted - choice.chance));
    if (choice.chance < kLeastOdds) choice.chance = 0;
  }
  meter.Spend(std::ssize(choices_) / 2 + 2 * std::ssize(contenders));
}

void Relaxation::Pool(std::span<const Relaxation> copies, Meter& meter) {
  *this = copies[0];
  for (int64_t count = 2; count <= std::ssize(copies); ++count) {
    meter.Spend(std::ssize(choices_));
    const Relaxation& other = copies[count - 1];
    const double share = 1 / static_cast<double>(count);
    price_ += share * (other.price_ - price_);
    for (size_t i = 0; i < choices_.size(); ++i) {
      Choice& choice = choices_[i];
      choice.chance += static_cast<float>(share) * (other.choices_[i].chance - choice.chance);
      choice.merit += share * (other.choices_[i].merit - choice.merit);
    }
  }
}

std::vector<NodeId> Relaxation::Ranking(Meter& meter) const {
  // Enough to spend the budget twice over, with some cheap ones to fill it up.
  constexpr int64_t kSpare = 64;
  const auto is_likelier = [](const Choice& a, const Choice& b) {
    return std::tuple(a.chance, a.merit, a.id) > std::tuple(b.chance, b.merit, b.id);
  };
  std::vector<Choice> all = choices_;
  auto end = all.begin();
  for (Cost spent = 0; end != all.end() && spent / 2 <= cooling_.budget;) {
    const auto first = end;
    const double more = static_cast<double>(end - all.begin() + kSpare) + 2 * Budget();
    end += static_cast<int64_t>(std::min(static_cast<double>(all.end() - end), more));
    meter.Spend(3 * std::ssize(all) + 20 * (end - first));
    std::nth_element(first, end - 1, all.end(), is_likelier);
    std::sort(first, end, is_likelier);
    for (auto at = first; at != end; ++at) spent += costs_->Of(at->id);
  }
  // Among those that are bought, and among the others, the chances say little.
  Cost left = cooling_.budget;
  const auto rest = std::find_if(
      all.begin(), end, [&](const Choice& choice) { return (left -= costs_->Of(choice.id)) < 0; });
  std::ranges::stable_sort(all.begin(), rest, std::greater(), &Choice::merit);
  std::ranges::stable_sort(rest, end, std::greater(), &Choice::merit);
  std::vector<NodeId> ranking;
  std::ranges::transform(all.begin(), end, std::back_inserter(ranking), &Choice::id);
  return ranking;
}

}  // namespace k2ga

#include "server/search/driver/evolution/prover.h"

namespace k2ga {

// The exact search's share of all work: the table in docs/bounds.md.
double Prover::Share(const Course& course) const {
  // Each row has the usual share, and a higher one for when the heuristic has stalled.
  constexpr double kEager = 0.9;                 // The caller wants the proof above all.
  constexpr std::pair kBoundOnly{0.02, 0.1};     // No method could end in a proof.
  constexpr std::pair kNear{0.15, 0.7};          // A proof is likely, and would end the solve.
  constexpr std::pair kFar{0.05, 0.4};           // A proof is possible.
  constexpr double kRemoteFactor = 0.4;          // On kFar, where a proof is unlikely.
  constexpr Range kFarGaps{0.05, 0.2};           // A gap below these is near, one above remote.
  constexpr Work kBenefitOfDoubt = 300'000'000;  // Counts as near: a first bound takes work.
  if (options_.eager) return kEager;
  const auto best = static_cast<double>(course.leader.value);
  const double gap = std::abs(best - static_cast<double>(std::max(bound_, incumbent_.bound()))) /
                     (1 + std::abs(best));
  const bool decisive = std::ranges::any_of(
      prepared_.entries, [](const Entry& entry) { return entry.decisive && !entry.broken; });
  const bool stalled = course.heuristic_work > 2 * course.last_improved;
  const auto share = [&](auto row) { return stalled ? row.second : row.first; };
  if (!decisive) return share(kBoundOnly);
  if (gap < kFarGaps.low || statistics_.work < kBenefitOfDoubt) return share(kNear);
  return share(kFar) * (gap < kFarGaps.high ? 1 : kRemoteFactor);
}

std::optional<TrialPlan> Prover::Next(const Course& course,
                                      const std::function<void(const Removal&)>& on_better) {
  if (!prepare_ || preparing_ || course.leader.value <= bound_) return std::nullopt;
  constexpr Work kPreparingPasses = 8;  // About what choosing and building the methods takes.
  constexpr Work kAtOnce = 5'000'000;   // Granted in advance, so that a small graph need not wait.
  const double share = Share(course);
  const double due = share / (1 - share) * static_cast<double>(course.heuristic_work) + kAtOnce;
  const Work preparing = kPreparingPasses * options_.pass;
  // A far better leader may bring methods within reach that were too large before.
  const bool outdated =
      !prepared_for_ ||
      (running_ == 0 && course.leader.tally >= 0 && course.leader.tally < *prepared_for_ / 2 &&
       std::ranges::none_of(prepared_.entries, &Entry::decisive));
  if (static_cast<double>(statistics_.work + promised_ + (outdated ? preparing : 0)) > due)
    return std::nullopt;
  return outdated ? PlanPreparation(course.leader) : PlanStep(course.leader.value, on_better);
}

TrialPlan Prover::PlanPreparation(const Removal& leader) {
  preparing_ = true;
  prepared_for_ = leader.tally;
  const auto made = std::make_shared<Preparation>();
  const auto run = [this, made, leader](Trial& trial, Workspace& /*workspace*/) {
    prepare_(leader, trial, *made);
  };
  return {run, [this, made](const Trial& trial) {
            preparing_ = false;
            Accumulate(trial);
            prepared_.entries.clear();
            prepared_ = std::move(*made);
            Publish(prepared_.bound);
          }};
}

std::optional<TrialPlan> Prover::PlanStep(Value best,
                                          const std::function<void(const Removal&)>& on_better) {
  constexpr Work kMinSlice = 3'000'000;   // Short at first: an easy proof ends the solve soon.
  constexpr Work kMaxSlice = 80'000'000;  // Between, a slice is a quarter of the exact work so far.
  const Work slice =
      std::max(2 * options_.pass, std::clamp(statistics_.work / 4, kMinSlice, kMaxSlice));
  std::vector<Entry*> order;
  for (Entry& entry : prepared_.entries) order.push_back(&entry);
  std::ranges::stable_sort(order, {}, [&](const Entry* entry) {
    return static_cast<double>(entry->work + slice) / entry->weight;
  });
  for (Entry* const entry : order) {
    // A method that cannot prove waits for its turn, even while the other methods are busy.
    if (entry->broken || (!entry->decisive && entry != order[0] && running_ > 0)) continue;
    std::optional<TrialPlan> step = entry->method->Plan(Challenge(constraint_, best), slice);
    if (!step) {
      entry->broken = running_ == 0;
      continue;
    }
    ++running_;
    promised_ += slice;
    const auto ended = std::make_shared<bool>(false);
    return TrialPlan{
        [run = step->run, ended](Trial& trial, Workspace& workspace) {
          run(trial, workspace);
          *ended = true;
        },
        [this, entry, absorb = step->absorb, ended, slice, best, on_better](const Trial& trial) {
          --running_;
          promised_ -= slice;
          entry->work += trial.work();
          Accumulate(trial);
          if (trial.best().value < best) {
            ++statistics_.improvements;
            on_better(trial.best());
          }
          if ((entry->broken |= !*ended)) return;
          absorb(trial);
          Publish(entry->method->bound());
        }};
  }
  return std::nullopt;
}

void Prover::Accumulate(const Trial& trial) {
  ++statistics_.calls;
  statistics_.work += trial.work();
}

void Prover::Publish(Value bound) {
  if (bound <= bound_ || (constraint_.limit && !costs_.CanProve(bound))) return;
  bound_ = bound;
  incumbent_.RaiseBound(bound - options_.doubt);
}

}  // namespace k2ga

#include "server/search/driver/driver.h"

#include <algorithm>
#include <utility>

#include "server/search/driver/curve.h"

namespace k2ga {

Driver::Driver(const Problem& problem, const SearchOptions& options, const SearchHooks& hooks,
               SearchFunction search, Executor& executor)
    : problem_(problem),
      options_(options),
      hooks_(hooks),
      search_(search),
      schedule_(executor, options.limits),
      random_(options.seed),
      best_(problem, hooks) {}

void Driver::Offer(std::vector<NodeId> nodes, std::optional<Value> known) {
  SerialExecutor here(schedule_);
  Meter meter = Meter::Essential(here);
  best_.Offer(std::move(nodes), known, meter);
}

std::optional<SearchEnd> Driver::ReasonToEnd() const {
  if (best_.IsProven()) return SearchEnd::kProvenOptimum;
  if (const std::shared_ptr<const Solution> best = best_.get()) {
    // The second is for an estimate, which is not proven even where its goal is met for nothing.
    if ((options_.good_enough && best->value <= *options_.good_enough) ||
        (problem_.budget() == nullptr && best->score == 0))
      return SearchEnd::kGoodEnough;
  }
  if (schedule_.out_of_work()) return SearchEnd::kWorkLimit;
  return std::nullopt;
}

bool Driver::Over() { return ReasonToEnd() || schedule_.Over(); }

void Driver::Charge(Work work) {
  schedule_.Charge(work);
  if (hooks_.work != nullptr) *hooks_.work += work;
}

Work Driver::EnumerationWork() const {
  constexpr Work kAlwaysFits = 1'000'000;
  if (schedule_.repeatable()) return options_.enumeration_work;
  return std::min(options_.enumeration_work, std::max(kAlwaysFits, schedule_.WorkLeft() / 4));
}

void Driver::CountNextStart(Meter& meter) {
  std::vector<NodeId> nodes = options_.starts[starts_.size()];
  meter.Spend(1 + std::ssize(nodes));
  std::erase_if(nodes, [&](NodeId node) { return problem_.costs.IsProtected(node); });
  if (std::ranges::count(starts_, nodes) == 0) {
    std::vector<NodeId> whole = nodes;
    if (!everything_.empty()) Extend(objective().graph(), whole, everything_);
    try {
      if (best_.Offer(std::move(whole), std::nullopt, meter)) nodes = best_.get()->nodes;
    } catch (const CountFailed&) {
      // It is no answer, but the search may still go on from it.
    }
  }
  starts_.push_back(std::move(nodes));
}

void Driver::CountFirstStarts(std::span<const NodeId> everything) {
  constexpr size_t kAlways = 2;
  constexpr Work kQuick = 1'000'000;
  if (!options_.starts.empty()) everything_.assign(everything.begin(), everything.end());
  Meter meter = Meter::Essential(schedule_);
  while (starts_.size() < options_.starts.size() &&
         (starts_.size() < kAlways || meter.spent() < kQuick))
    CountNextStart(meter);
}

void Driver::CountOtherStarts() {
  Meter meter(schedule_);
  while (starts_.size() < options_.starts.size()) CountNextStart(meter);
}

std::vector<Start> Driver::TakeStarts() {
  std::vector<Start> taken;
  if (std::exchange(starts_taken_, true)) return taken;
  CountOtherStarts();
  std::shared_ptr<const Solution> best = best_.get();
  for (const std::vector<NodeId>& nodes : starts_) {
    const bool leads = best && nodes == best->nodes;
    if (leads) best = nullptr;  // Its copies do not.
    if (!nodes.empty()) taken.push_back({nodes, leads});
  }
  return taken;
}

bool Driver::BestIsUntakenStart() const {
  return !starts_taken_ && std::ranges::count(starts_, best_.get()->nodes) > 0;
}

absl::StatusOr<SearchOutcome> Driver::SearchWithin(const Problem& problem, SearchOptions options,
                                                   SearchHooks hooks, Work work) {
  options.seed = random_.Next();
  schedule_.Limit(work, options.limits);
  hooks.work = hooks_.work;
  absl::StatusOr<SearchOutcome> outcome = search_(problem, options, hooks, schedule_);
  // A search that is over at once must still bring a work limit nearer, and one that overruns must
  // not take the next one's share.
  const Work done = std::max(objective().shape().pass, outcome.ok() ? outcome->work : 0);
  schedule_.Charge(std::min(done, options.limits.work));
  return outcome;
}

absl::StatusOr<SearchOutcome> Driver::Conclude(const absl::Status& failure) {
  try {
    if (!best_.IsProven()) CountOtherStarts();
  } catch (const Interrupted&) {
    outcome_.starts_skipped = static_cast<int>(options_.starts.size() - starts_.size());
  }
  Meter::Essential(schedule_).Spend(1);  // Throws if the search was abandoned.
  if (!best_.get()) return failure;
  outcome_.best = *best_.get();
  outcome_.end = ReasonToEnd().value_or(SearchEnd::kAskedToFinish);
  outcome_.bound = best_.bound();
  outcome_.work = schedule_.spent();
  return std::move(outcome_);
}

absl::Status StoppedBeforeCounting() {
  return absl::AbortedError(
      "the solve ended before its first count of an answer was complete, so it has none; an "
      "order or a distance may need a longer time limit (--time-limit)");
}

}  // namespace k2ga

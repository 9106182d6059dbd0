#include "server/search/schedule/schedule.h"

#include <algorithm>

namespace k2ga {
namespace {

// A task may wait this long for its turn on a worker.
constexpr Seconds kWait(0.003);

}  // namespace

Demand Schedule::WithLimits(Demand demand) const {
  if (demand != Demand::kContinue && limits_.expendable) return Demand::kAbandon;
  return limits_.early && limits_.deadline.Passed() ? std::max(demand, Demand::kFinish) : demand;
}

void Schedule::Time(const Meter& meter, const std::function<void()>& body) {
  const Clock::time_point start = Clock::now();
  body();
  const std::scoped_lock lock(mutex_);
  timed_ += Clock::now() - start;
  timed_work_ += meter.spent();
}

Seconds Schedule::TimeOf(double work) const {
  constexpr Work kEnoughToTell = 5'000'000;
  const std::scoped_lock lock(mutex_);
  if (timed_work_ < kEnoughToTell || timed_.count() <= 0) return UsualTime(work);
  return timed_ * work / static_cast<double>(timed_work_);
}

Work Schedule::WorkAllowed() const {
  return repeatable() ? std::max<Work>(0, limits_.work - spent_) : kUnlimitedWork;
}

Work Schedule::WorkLeft() const {
  if (deadline().never()) return WorkAllowed();
  return static_cast<Work>(std::clamp<double>(deadline().Left() / TimeOf(1), 0, kUnlimitedWork));
}

Work Schedule::WorkFor(double share) const {
  // About ten seconds on two threads.
  constexpr double kShortSearch = 5e9;
  const auto done = static_cast<double>(spent_);
  const double left = static_cast<double>(WorkLeft()) * (repeatable() ? 1 : threads());
  const double whole = std::min(done + left, std::max(kShortSearch, 4 * done));
  return static_cast<Work>(std::max(1.0, std::min(left, share * whole)));
}

void Schedule::Limit(Work work, SearchLimits& limits) const {
  const Seconds time = TimeOf(static_cast<double>(work) / threads());
  if (repeatable()) {
    limits.work = std::min(work, WorkAllowed());
  } else {
    limits.early = work != kUnlimitedWork && time < deadline().Left();
    limits.deadline = limits.early ? Deadline::In(time) : deadline();
  }
}

bool Schedule::IsClosing(double share) const {
  return !deadline().never() && deadline().Left() * (1 + share) < evolution_time_ * share;
}

Deadline Schedule::Before(Work work) const {
  return deadline().Earlier(TimeOf(static_cast<double>(work)) + kWait);
}

Deadline Schedule::Leaving(Work work) const {
  return deadline().Earlier(
      std::min(TimeOf(static_cast<double>(work)) + kWait, evolution_time_ / 4));
}

}  // namespace k2ga

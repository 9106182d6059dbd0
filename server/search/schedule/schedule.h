#pragma once

#include <atomic>
#include <mutex>

#include "server/search/schedule/deadline.h"

namespace k2ga {

// What ends a search that nothing else does.
struct SearchLimits {
  // With a work limit, no decision depends on the clock, so the search repeats.
  Work work = kUnlimitedWork;
  // When the executor will ask for a finish. With `early`, it will not, and the schedule does.
  Deadline deadline;
  bool early = false;
  // Whether its result is of no use once the executor asks for a stop, so that it is abandoned.
  bool expendable = false;
};

// Divides one search's time. It counts the work that is done, measures how fast that goes, and
// turns what is left of the limits into work. As an executor it passes on the demands of the one
// that it runs on, and adds those of its limits. Thread-safe, but for BeginEvolution.
class Schedule final : public Executor {
 public:
  Schedule(Executor& outer, SearchLimits limits) : outer_(outer), limits_(limits) {}

  [[nodiscard]] int threads() const override { return outer_.threads(); }
  [[nodiscard]] std::unique_ptr<Task> Spawn(std::function<void()> body) override {
    return outer_.Spawn(std::move(body));
  }
  [[nodiscard]] Demand Yield() override { return WithLimits(outer_.Yield()); }
  [[nodiscard]] Demand Pause() override { return WithLimits(outer_.Pause()); }

  // What work takes on one thread of a usual machine. It serves until the rate has been measured,
  // and where a decision must be the same under any load.
  [[nodiscard]] static Seconds UsualTime(double work) { return Seconds(work / 2e8); }

  // Runs `body`, which counts its work on the meter, and learns the rate from it.
  void Time(const Meter& meter, const std::function<void()>& body);
  // Counts work toward the limit.
  void Charge(Work work) { spent_ += work; }

  [[nodiscard]] bool repeatable() const { return limits_.work != kUnlimitedWork; }
  [[nodiscard]] Work spent() const { return spent_; }
  [[nodiscard]] bool out_of_work() const { return spent_ >= limits_.work; }
  [[nodiscard]] bool Over() { return out_of_work() || Yield() != Demand::kContinue; }

  // What the work limit still allows; kUnlimitedWork without one.
  [[nodiscard]] Work WorkAllowed() const;
  // What one thread can still do: that, or without a work limit what fits into the time.
  [[nodiscard]] Work WorkLeft() const;
  // The work of all threads that is `share` of the search, as far as that much is left. A long
  // search counts as a short one at first, so that good answers come early.
  [[nodiscard]] Work WorkFor(double share) const;
  // Sets the limit of a search within this one, which has `work` for all threads.
  void Limit(Work work, SearchLimits& limits) const;
  // When this share of the time that is left will have gone.
  [[nodiscard]] Deadline After(double share) const { return deadline().Part(share); }
  // When one thread has just the time for `work` more.
  [[nodiscard]] Deadline Before(Work work) const;

  // The next two go by the time since this was last called.
  void BeginEvolution() { evolution_time_ = deadline().Left(); }
  // Whether less is left than this share of the time that the population has had.
  [[nodiscard]] bool IsClosing(double share) const;
  // As Before, but it sets aside a quarter of that time at most.
  [[nodiscard]] Deadline Leaving(Work work) const;

 private:
  [[nodiscard]] Demand WithLimits(Demand demand) const;
  // The one to plan by.
  [[nodiscard]] Deadline deadline() const { return repeatable() ? Deadline() : limits_.deadline; }
  // On one thread, at the measured rate. On a large graph that is several times the usual.
  [[nodiscard]] Seconds TimeOf(double work) const;

  Executor& outer_;
  const SearchLimits limits_;
  std::atomic<Work> spent_ = 0;
  Seconds evolution_time_{};
  mutable std::mutex mutex_;
  Seconds timed_{};
  Work timed_work_ = 0;
};

}  // namespace k2ga

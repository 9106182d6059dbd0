#pragma once

#include <algorithm>
#include <cstdint>
#include <exception>
#include <limits>

#include "server/runtime/executor.h"

namespace k2ga {

// Effort that does not depend on the machine or its load. One unit is about one edge looked at.
using Work = int64_t;
inline constexpr Work kUnlimitedWork = std::numeric_limits<Work>::max() / 2;

// Unwinds a computation that has to stop. Scratch space it was using must be reset before reuse.
class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

// Counts one task's work, and every so often lets other tasks run. Not thread-safe.
class Meter {
 public:
  explicit Meter(Executor& executor, Work allowance = kUnlimitedWork)
      : executor_(&executor), allowance_(allowance) {}

  // For work that every answer needs: it goes on past the time limit, unless it is abandoned.
  [[nodiscard]] static Meter Essential(Executor& executor) {
    return WithGrace(executor, kUnlimitedWork);
  }

  // One that is essential for its first `grace` units.
  [[nodiscard]] static Meter WithGrace(Executor& executor, Work grace) {
    Meter meter(executor);
    meter.grace_ = grace;
    return meter;
  }

  // For a part of this one's work on another thread, which should be spent here afterwards.
  [[nodiscard]] Meter Branch() const {
    Meter meter(*executor_, allowance_ - spent_);
    meter.grace_ = grace_ - spent_;
    return meter;
  }

  // Throws Interrupted when the allowance is used up or the executor asks for a stop.
  void Spend(Work units) {
    spent_ += units;
    if (spent_ >= next_check_) [[unlikely]] {
      Check();
    }
  }

  // Lowers the allowance, from the next check on.
  void Restrict(Work allowance) { allowance_ = std::min(allowance_, allowance); }

  // From now on it is essential for at most so many units more.
  void RestrictGrace(Work grace) { grace_ = std::min(grace_, spent_ + grace); }

  [[nodiscard]] Work spent() const { return spent_; }
  [[nodiscard]] Executor& executor() const { return *executor_; }

 private:
  // A tenth of a millisecond or so, which makes reading the clock a negligible cost.
  static constexpr Work kCheckInterval = 30'000;

  [[gnu::noinline]] void Check() {
    const Demand stop_at = spent_ < grace_ ? Demand::kAbandon : Demand::kFinish;
    if (spent_ >= allowance_ || executor_->Yield() >= stop_at) throw Interrupted();
    next_check_ = std::min(spent_ + kCheckInterval, allowance_);
  }

  Executor* executor_;
  Work allowance_;
  Work spent_ = 0;
  Work next_check_ = 0;
  Work grace_ = 0;
};

}  // namespace k2ga

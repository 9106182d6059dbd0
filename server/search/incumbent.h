#pragma once

#include <atomic>
#include <functional>
#include <mutex>

#include "server/search/solution.h"

namespace k2ga {

// The best solution of one solve. Thread-safe.
class Incumbent {
 public:
  // Hears of each strictly better solution, one at a time and in order. It must not block.
  using Listener = std::function<void(const Solution&)>;

  // The search is over once the objective is at most `target`. `work`, if given, is a counter that
  // others can watch.
  explicit Incumbent(Objective target = 0, Listener listener = nullptr,
                     std::atomic<Work>* work = nullptr)
      : target_(target), listener_(std::move(listener)), work_(work) {}

  void Offer(const Solution& solution) {
    if (solution.objective >= objective()) return;
    const std::scoped_lock lock(mutex_);
    if (solution.objective >= best_.objective) return;
    best_ = solution;
    objective_ = solution.objective;
    if (listener_) listener_(best_);
  }

  [[nodiscard]] Solution best() const {
    const std::scoped_lock lock(mutex_);
    return best_;
  }

  [[nodiscard]] Objective objective() const { return objective_.load(std::memory_order_relaxed); }
  [[nodiscard]] Objective target() const { return target_; }
  [[nodiscard]] bool reached_target() const { return objective() <= target_; }

  void AddWork(Work work) {
    if (work_ != nullptr) *work_ += work;
  }

 private:
  const Objective target_;
  const Listener listener_;
  std::atomic<Work>* const work_;
  mutable std::mutex mutex_;
  Solution best_;
  std::atomic<Objective> objective_ = Solution::kNone;
};

}  // namespace k2ga

#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <mutex>

#include "server/search/problem/subproblem.h"

namespace k2ga {

// The best removal of one solve. Thread-safe.
class Incumbent {
 public:
  // Hears of each strictly better removal, on the thread that offers it and with no lock held. So
  // it may yield, and calls may overlap.
  using Listener = std::function<void(const Removal&)>;

  // The search is over once the value is at most `target`, or the bound. `work`, if given, is a
  // counter that others can watch.
  explicit Incumbent(Value target = 0, Listener listener = nullptr,
                     std::atomic<Work>* work = nullptr,
                     std::function<void(Value)> on_bound = nullptr)
      : target_(target),
        listener_(std::move(listener)),
        on_bound_(std::move(on_bound)),
        work_(work) {}

  // No removal has a lower value. One call at a time, and `on_bound` must not yield.
  void RaiseBound(Value bound) {
    if (bound <= bound_) return;
    bound_ = bound;
    if (on_bound_) on_bound_(bound);
  }
  [[nodiscard]] Value bound() const { return bound_; }

  void Offer(const Removal& removal) {
    if (removal.value >= value()) return;
    {
      const std::scoped_lock lock(mutex_);
      if (removal.value >= best_.value) return;
      best_ = removal;
      value_ = removal.value;
    }
    if (listener_) listener_(removal);
  }

  [[nodiscard]] Removal best() const {
    const std::scoped_lock lock(mutex_);
    return best_;
  }

  [[nodiscard]] Value value() const { return value_.load(std::memory_order_relaxed); }
  [[nodiscard]] Value target() const { return target_; }
  [[nodiscard]] bool reached_target() const { return value() <= std::max(target_, bound()); }

  void AddWork(Work work) {
    if (work_ != nullptr) *work_ += work;
  }

 private:
  const Value target_;
  const Listener listener_;
  const std::function<void(Value)> on_bound_;
  std::atomic<Work>* const work_;
  mutable std::mutex mutex_;
  Removal best_;
  std::atomic<Value> bound_ = std::numeric_limits<Value>::min();
  std::atomic<Value> value_ = Removal::kNone;
};

}  // namespace k2ga

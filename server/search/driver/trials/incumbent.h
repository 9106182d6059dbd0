#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <mutex>

#include "server/search/driver/trials/removal.h"

namespace k2ga {

// The best removal that the trials of one attempt have reported, and a bound on it. Thread-safe.
class Incumbent {
 public:
  struct Listeners {
    // Hears of each strictly better removal, on the thread that offers it and with no lock held.
    // So it may yield, and calls may overlap.
    std::function<void(const Removal&)> on_removal;
    std::function<void(Value)> on_bound;  // It must not yield.
    std::atomic<Work>* work = nullptr;    // Follows the trials' work.
  };

  // The attempt is over once the value is at most `enough`, or the bound.
  Incumbent(Value enough, Listeners listeners)
      : enough_(enough), listeners_(std::move(listeners)) {}

  // No removal has a lower value. One call at a time.
  void RaiseBound(Value bound) {
    if (bound <= bound_) return;
    bound_ = bound;
    if (listeners_.on_bound) listeners_.on_bound(bound);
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
    if (listeners_.on_removal) listeners_.on_removal(removal);
  }

  [[nodiscard]] Removal best() const {
    const std::scoped_lock lock(mutex_);
    return best_;
  }

  [[nodiscard]] Value value() const { return value_.load(std::memory_order_relaxed); }
  [[nodiscard]] Value enough() const { return enough_; }

  // Ends the attempt, whatever the value.
  void Settle() { settled_ = true; }
  [[nodiscard]] bool settled() const { return settled_ || value() <= std::max(enough_, bound()); }

  void AddWork(Work work) const {
    if (listeners_.work != nullptr) *listeners_.work += work;
  }

 private:
  const Value enough_;
  const Listeners listeners_;
  mutable std::mutex mutex_;
  Removal best_;
  std::atomic<Value> bound_ = std::numeric_limits<Value>::min();
  std::atomic<Value> value_ = Removal::kNone;
  std::atomic<bool> settled_ = false;
};

}  // namespace k2ga

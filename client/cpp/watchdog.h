#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace k2ga {

// Calls `on_silence` once, on a thread of its own, if a wait lasts longer than it was allowed to.
// It counts ticks and not the clock, so a process that was suspended does not blame its server.
class Watchdog {
 public:
  explicit Watchdog(std::function<void()> on_silence)
      : thread_([this, on_silence = std::move(on_silence)](const std::stop_token& stop) {
          std::unique_lock lock(mutex_);
          while (!timer_.wait_for(lock, stop, kTick, [&] { return stop.stop_requested(); })) {
            if (--ticks_left_ > 0) continue;
            fired_ = true;
            return on_silence();
          }
        }) {}

  void Allow(std::chrono::milliseconds wait) { ticks_left_ = wait / kTick; }
  void Pause() { ticks_left_ = INT64_MAX; }
  [[nodiscard]] bool fired() const { return fired_; }

 private:
  static constexpr std::chrono::milliseconds kTick{250};

  std::atomic<int64_t> ticks_left_ = INT64_MAX;
  std::atomic<bool> fired_ = false;
  std::mutex mutex_;
  std::condition_variable_any timer_;
  std::jthread thread_;  // Last, so that it ends first.
};

}  // namespace k2ga

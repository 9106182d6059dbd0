#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "server/runtime/executor.h"

namespace k2ga {

// Calls a function on a thread of its own, with a pause before each call, until it is destroyed.
class Ticker {
 public:
  Ticker(Seconds pause, std::function<void()> tick)
      : thread_([pause, tick = std::move(tick)](const std::stop_token& stop) {
          std::mutex mutex;
          std::condition_variable_any wake;
          std::unique_lock lock(mutex);
          while (!wake.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); })) tick();
        }) {}

 private:
  std::jthread thread_;
};

}  // namespace k2ga

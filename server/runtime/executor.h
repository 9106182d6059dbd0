#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "server/runtime/clock.h"

namespace k2ga {

// What the owner of a computation wants from it.
enum class Demand : uint8_t {
  kContinue,
  kFinish,   // Stop improving and report what there is.
  kAbandon,  // Nobody will read the result.
};

// A running piece of a computation. Destroying it waits for it.
class Task {
 public:
  virtual ~Task() = default;

  // Waits for the body to end and rethrows what it threw.
  virtual void Join() = 0;
};

// The processor time given to one computation. Algorithms are written as plain loops that call
// Yield() often, usually through a Meter, and the scheduler shares its workers at those calls.
//
// After Yield() or Task::Join() the caller may be on another thread: never call them while holding
// a lock or relying on thread-local state.
class Executor {
 public:
  virtual ~Executor() = default;

  // How many spawned tasks run at once. Further ones start in order as those end.
  [[nodiscard]] virtual int threads() const = 0;

  // Only the computation's first task may spawn.
  [[nodiscard]] virtual std::unique_ptr<Task> Spawn(std::function<void()> body) = 0;

  [[nodiscard]] virtual Demand Yield() = 0;

  // Like Yield, but leaves the worker to others for a few milliseconds.
  [[nodiscard]] virtual Demand Pause() { return Yield(); }
};

// Runs each task on the calling thread as it is spawned, and never asks for a stop.
class InlineExecutor : public Executor {
 public:
  explicit InlineExecutor(int threads = 1) : threads_(threads) {}

  [[nodiscard]] int threads() const override { return threads_; }
  [[nodiscard]] std::unique_ptr<Task> Spawn(std::function<void()> body) override;
  [[nodiscard]] Demand Yield() override { return Demand::kContinue; }

 private:
  int threads_;
};

// One task's view of an executor, through which it may spawn: its own tasks run within it, one by
// one. It hears the same demands.
class SerialExecutor final : public InlineExecutor {
 public:
  explicit SerialExecutor(Executor& outer) : outer_(outer) {}

  [[nodiscard]] Demand Yield() override { return outer_.Yield(); }
  [[nodiscard]] Demand Pause() override { return outer_.Pause(); }

 private:
  Executor& outer_;
};

// Calls body(0) to body(executor.threads() - 1) side by side and waits for them all.
void RunOnEachThread(Executor& executor, const std::function<void(int)>& body);

// Calls body(0) to body(count - 1), each on the next thread that is free, and waits for them all.
void RunInParallel(Executor& executor, size_t count, const std::function<void(size_t)>& body);

}  // namespace k2ga

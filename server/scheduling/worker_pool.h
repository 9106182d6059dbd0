#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "server/runtime/executor.h"

namespace k2ga {

class WorkerPool;
struct Strand;

// One computation's claim on the pool. Its controls are thread-safe.
class Job final : public Executor {
 public:
  Job(WorkerPool& pool, int threads) : pool_(pool), threads_(threads) {}

  // From this time on, Yield asks the computation to finish.
  void FinishAt(Clock::time_point time) { finish_at_ = time; }
  void Finish() { finish_now_ = true; }
  void Abandon() { abandoned_ = true; }
  [[nodiscard]] Demand DemandAt(Clock::time_point now) const;

  [[nodiscard]] int threads() const override { return threads_; }
  [[nodiscard]] std::unique_ptr<Task> Spawn(std::function<void()> body) override;
  [[nodiscard]] Demand Yield() override;
  [[nodiscard]] Demand Pause() override;

 private:
  friend class WorkerPool;
  class SpawnedTask;

  WorkerPool& pool_;
  const int threads_;
  std::atomic<Clock::time_point> finish_at_ = Clock::time_point::max();
  std::atomic<bool> finish_now_ = false;
  std::atomic<bool> abandoned_ = false;

  // Guarded by the pool's mutex.
  std::deque<std::shared_ptr<Strand>> runnable_;
  std::deque<std::shared_ptr<Strand>> unstarted_;
  int started_ = 0;
  Clock::duration served_{};
};

// A fixed set of threads, shared by all jobs in slices of a few milliseconds. The job that has had
// the least time runs next, so a long job never starves a short one. Thread-safe.
class WorkerPool {
 public:
  // Each worker calls `prepare` before its first task. It must not throw.
  explicit WorkerPool(int workers, const std::function<void()>& prepare = nullptr);
  // Waits for all jobs to end.
  ~WorkerPool();
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;

  // Runs `body` as the job's first task, then `done` with what it threw, if anything. Each job
  // starts once. `done` runs on a worker, outside the job, and must not throw.
  void Start(std::shared_ptr<Job> job, std::function<void()> body,
             std::function<void(std::exception_ptr)> done);

  // Runs `body` as a job that may use every worker, waits for it, and rethrows what it threw.
  void RunAndWait(const std::function<void(Executor&)>& body);

  [[nodiscard]] int workers() const { return static_cast<int>(threads_.size()); }
  [[nodiscard]] int busy_workers() const;
  // Tasks that could run and wait for a worker.
  [[nodiscard]] int queued_tasks() const;

 private:
  friend class Job;

  void Work();
  // These four need the mutex.
  std::shared_ptr<Strand> TakeNext(Clock::time_point now, Clock::time_point& wake_at);
  void MakeRunnable(std::shared_ptr<Strand> strand);
  void StartSpawned(Job& job);
  void Retire(Strand& strand);

  mutable std::mutex mutex_;
  std::condition_variable wake_;
  std::vector<std::shared_ptr<Job>> jobs_;
  // The time served by the job last chosen on merit. New jobs start level with it.
  Clock::duration level_{};
  int busy_ = 0;
  bool closing_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace k2ga

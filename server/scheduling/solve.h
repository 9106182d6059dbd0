#pragma once

#include <absl/status/status.h>

#include <mutex>
#include <optional>
#include <string>

#include "server/problem/cuts.h"
#include "server/scheduling/instance.h"
#include "server/scheduling/worker_pool.h"
#include "server/search/objectives/outbreak/recount.h"
#include "server/search/search.h"

namespace k2ga {

enum class StopReason : uint8_t {
  kTimeLimit,
  kWorkLimit,
  kTargetReached,
  kNoImprovement,
  kProvenOptimum,
  kStopped,
  kShutdown,
  kDeadline,
  kGapReached,
};

struct Improvement {
  Solution solution;
  Seconds elapsed;
};

struct HistoryPoint {
  Seconds elapsed;
  Amount figure;
  double amount;
  std::optional<double> area;
};

// All that the final message holds.
struct Report {  // NOLINT(clang-analyzer-optin.performance.Padding): there is one for each solve.
  Solution solution;  // By falling impact, if there are any impacts.
  std::vector<Amount> impacts;
  std::optional<Amount> bound;  // An estimate has none.
  // These two are for links that are live by chance.
  std::vector<double> impact_errors;
  std::optional<Comparison> comparison;
  Connectivity after;
  std::vector<CutGroup> cuts;
  std::vector<std::vector<NodeId>> stand_ins;  // For each of the solution's first nodes.
  std::optional<Amount> baseline;              // What highest degree leaves.
  std::vector<Solution> alternatives;
  // These two are for the demand served.
  std::vector<Solution> next_worst;
  std::optional<Shedding> shedding;
  StopReason reason = StopReason::kTimeLimit;
  Algorithm algorithm = Algorithm::kAuto;
  uint64_t seed = 0;
  int threads = 0;
  int64_t model_version = 0;
  Work work = 0;
  std::optional<Amount> first_population;
  std::vector<OperatorStatistics> operators;
  std::vector<Baseline> baselines;
  std::vector<std::string> notes;
};

// The meeting point of one search and those who follow it. It holds only the newest state, so the
// search never waits for a reader. Thread-safe.
class Solve {
 public:
  struct State {
    std::shared_ptr<const Instance> instance;  // Set before any of the below.
    std::shared_ptr<const Improvement> best;
    std::optional<Amount> bound;
    int64_t ticks = 0;  // Counts the times that a progress message was due.
    Seconds elapsed{};
    bool ended = false;
    // Once it has ended, either a report or a failure.
    std::shared_ptr<const Report> report;
    absl::Status failure;
  };

  class Follower {
   public:
    virtual ~Follower() = default;
    // Called on any thread, with no lock of the solve held. It must not block.
    virtual void OnChange() = 0;
  };

  static constexpr size_t kMaxFollowers = 256;
  static constexpr size_t kMaxHistory = 1024;

  Solve(std::string id, std::string caller, std::shared_ptr<Job> job, Clock::time_point arrival)
      : id_(std::move(id)), caller_(std::move(caller)), job_(std::move(job)), arrival_(arrival) {}

  // For readers.
  [[nodiscard]] State state() const;
  [[nodiscard]] std::vector<HistoryPoint> history() const;
  // False if there are too many already. A follower leaves by being destroyed.
  [[nodiscard]] bool Follow(std::weak_ptr<Follower> follower);
  // What `make` gives, made once for all who hold it at the same time.
  [[nodiscard]] std::shared_ptr<const std::string> Shared(const std::function<std::string()>& make);
  // Ends the search with a result. The first reason given stands.
  void Stop(StopReason reason);
  // Ends it without one.
  void Cancel() { job_->Abandon(); }
  void Tick();

  // For the search.
  void SetInstance(std::shared_ptr<const Instance> instance);
  void Publish(const Solution& solution);
  void PublishBound(Amount bound);
  void End(std::shared_ptr<const Report> report, absl::Status failure);
  [[nodiscard]] std::optional<StopReason> requested_stop() const;
  [[nodiscard]] std::atomic<Work>& work() { return work_; }

  [[nodiscard]] const std::string& id() const { return id_; }
  [[nodiscard]] const std::string& caller() const { return caller_; }
  [[nodiscard]] Job& job() const { return *job_; }
  [[nodiscard]] Clock::time_point arrival() const { return arrival_; }

 private:
  void Notify(std::unique_lock<std::mutex> lock);

  const std::string id_;
  const std::string caller_;
  const std::shared_ptr<Job> job_;
  const Clock::time_point arrival_;
  std::atomic<Work> work_ = 0;

  mutable std::mutex mutex_;
  State state_;
  std::vector<HistoryPoint> history_;
  std::optional<StopReason> requested_stop_;
  std::vector<std::weak_ptr<Follower>> followers_;

  std::mutex sharing_;
  std::weak_ptr<const std::string> shared_;
};

}  // namespace k2ga

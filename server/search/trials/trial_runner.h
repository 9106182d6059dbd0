#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "server/search/trials/trial.h"
#include "server/search/trials/workspace.h"

namespace k2ga {

// What a genetic algorithm wants done next.
struct TrialPlan {
  // Runs on a worker, beside other trials. It may read only what it has captured.
  std::function<void(Trial&, Workspace&)> run;
  // Runs afterwards, never beside another `absorb` or the planner. The trial may have been
  // interrupted before it found a removal.
  std::function<void(const Trial&)> absorb;
};

// Runs a solve's trials in parallel so that timing does not affect the result.
//
// A fixed number of trials is in flight, and they are absorbed in the order they were planned. So
// each plan sees exactly the same earlier results however the workers are scheduled, while the
// spare trials keep workers busy when the oldest is slow.
class TrialRunner {
 public:
  // With a work limit, removals also reach the incumbent in that order only.
  TrialRunner(const Subproblem& subproblem, Executor& executor, Incumbent& incumbent, uint64_t seed,
              Work work_limit)
      : subproblem_(subproblem),
        executor_(executor),
        incumbent_(incumbent),
        random_(seed),
        work_limit_(work_limit) {}

  // Keeps `window` trials in flight until `next` has no more or the solve is over.
  void Run(int window, const std::function<std::optional<TrialPlan>()>& next);

  // Runs trials until the solve is over. Without a work limit nothing needs to repeat, so each is
  // absorbed as it ends and no worker waits for another's.
  void RunUntilOver(const std::function<TrialPlan()>& next);

  // Runs all the plans and waits for them.
  void RunAll(std::vector<TrialPlan> plans);

  // Whether the target or the work limit is reached, or the executor asks for a stop.
  [[nodiscard]] bool Over();

  // For the planner's own choices.
  [[nodiscard]] Random& random() { return random_; }
  [[nodiscard]] int threads() const { return executor_.threads(); }
  // The work of the trials absorbed so far.
  [[nodiscard]] Work work() const { return work_; }
  // How long a unit of work has taken so far: on a large graph, several times the usual.
  [[nodiscard]] Seconds TimeOfWork() const;
  // The best value in the first population, once the algorithm has noted it.
  std::optional<Value>& first_population() { return first_population_; }
  [[nodiscard]] bool repeatable() const { return work_limit_ != kUnlimitedWork; }
  // The most work that a trial planned now may do.
  [[nodiscard]] Work Allowance() const;
  [[nodiscard]] const Incumbent& incumbent() const { return incumbent_; }

 private:
  void Execute(const TrialPlan& plan, Trial& trial);

  const Subproblem& subproblem_;
  Executor& executor_;
  Incumbent& incumbent_;
  Random random_;
  Work work_limit_;
  std::atomic<Work> work_ = 0;
  std::optional<Value> first_population_;
  int window_ = 1;
  Seconds timed_{};
  Work timed_work_ = 1;
  std::mutex planning_;  // Guards the callbacks where trials are absorbed as they end.
  mutable std::mutex mutex_;
  std::vector<std::unique_ptr<Workspace>> idle_workspaces_;
};

}  // namespace k2ga

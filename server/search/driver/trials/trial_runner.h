#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "server/search/driver/trials/trial.h"
#include "server/search/driver/trials/workspace.h"
#include "server/search/schedule/schedule.h"

namespace k2ga {

// Runs on a worker, beside other trials. It may read only what it has captured.
using TrialBody = std::function<void(Trial&, Workspace&)>;

// What a genetic algorithm wants done next.
struct TrialPlan {
  TrialBody run;
  // Runs afterwards, never beside another `absorb` or the planner. The trial may have been
  // interrupted before it found a removal.
  std::function<void(const Trial&)> absorb;
  // Whether all that it does is counted on its meter, so that its time tells the rate of work.
  bool metered = true;

  // The same trial, with a further step after its own `absorb`.
  [[nodiscard]] TrialPlan Then(std::function<void(const Trial&)> step) && {
    absorb = [own = std::move(absorb), step = std::move(step)](const Trial& trial) {
      if (own) own(trial);
      step(trial);
    };
    return std::move(*this);
  }
};

// Runs an attempt's trials in parallel so that timing does not affect the result.
//
// A fixed number of trials is in flight, and they are absorbed in the order they were planned. So
// each plan sees exactly the same earlier results however the workers are scheduled, while the
// spare trials keep workers busy when the oldest is slow.
class TrialRunner {
 public:
  // With a work limit, removals also reach the incumbent in that order only.
  // Their work is charged to the schedule.
  TrialRunner(Schedule& schedule, Incumbent& incumbent, uint64_t seed, Work work_limit)
      : schedule_(schedule), incumbent_(incumbent), random_(seed), work_limit_(work_limit) {}

  // Keeps so many trials in flight until `next` has no more or the attempt is over.
  void Run(int in_flight, const std::function<std::optional<TrialPlan>()>& next);

  // Runs trials until the attempt is over. Without a work limit nothing needs to repeat, so each is
  // absorbed as it ends and no worker waits for another's.
  void RunUntilOver(const std::function<TrialPlan()>& next);

  // Runs all the plans and waits for them.
  void RunAll(std::vector<TrialPlan> plans);

  // Whether the incumbent is settled or the work limit reached, or the schedule is over.
  [[nodiscard]] bool Over();

  // For the planner's own choices.
  [[nodiscard]] Random& random() { return random_; }
  [[nodiscard]] int threads() const { return schedule_.threads(); }
  [[nodiscard]] Schedule& schedule() const { return schedule_; }
  // The work of the trials absorbed so far.
  [[nodiscard]] Work work() const { return work_; }
  [[nodiscard]] Work work_limit() const { return work_limit_; }
  [[nodiscard]] bool repeatable() const { return work_limit_ != kUnlimitedWork; }
  // The most work that a trial planned now may do.
  [[nodiscard]] Work Allowance() const;
  // That, or what it can do in the time that is left if this is less.
  [[nodiscard]] Work WorkLeft() const { return std::min(Allowance(), schedule_.WorkLeft()); }

 private:
  // Also stops a trial once the incumbent is settled, since nothing that it finds would count.
  class UntilSettled final : public InlineExecutor {
   public:
    UntilSettled(Executor& outer, const Incumbent& incumbent)
        : outer_(outer), incumbent_(incumbent) {}

    [[nodiscard]] Demand Yield() override {
      return std::max(outer_.Yield(), incumbent_.settled() ? Demand::kFinish : Demand::kContinue);
    }
    [[nodiscard]] Demand Pause() override { return outer_.Pause(); }

   private:
    Executor& outer_;
    const Incumbent& incumbent_;
  };

  // What is not metered runs to its end, so that what the solve says of it does not depend on
  // timing.
  [[nodiscard]] Executor& ExecutorFor(const TrialPlan& plan) {
    return plan.metered ? static_cast<Executor&>(until_settled_) : within_trial_;
  }
  void Execute(const TrialPlan& plan, Trial& trial);
  void Absorb(const TrialPlan& plan, const Trial& trial);

  Schedule& schedule_;
  // Only the first task may spawn, so trials see one of these two in its place.
  SerialExecutor within_trial_{schedule_};
  Incumbent& incumbent_;
  UntilSettled until_settled_{schedule_, incumbent_};
  Random random_;
  Work work_limit_;
  std::atomic<Work> work_ = 0;
  int in_flight_ = 1;
  std::mutex planning_;  // Guards the callbacks where trials are absorbed as they end.
  std::mutex mutex_;
  std::vector<std::unique_ptr<Workspace>> idle_workspaces_;
};

}  // namespace k2ga

#include "server/search/driver/trials/trial_runner.h"

#include <absl/cleanup/cleanup.h>

#include <algorithm>
#include <deque>

namespace k2ga {
namespace {

struct InFlight {
  TrialPlan plan;
  Trial trial;
  std::unique_ptr<Task> task;  // Last, so that it is joined before the rest is destroyed.
};

}  // namespace

void TrialRunner::Run(int in_flight, const std::function<std::optional<TrialPlan>()>& next) {
  in_flight_ = in_flight;
  std::deque<InFlight> flights;
  while (true) {
    while (std::ssize(flights) < in_flight && !Over()) {
      std::optional<TrialPlan> plan = next();
      if (!plan) break;
      const Meter meter(ExecutorFor(*plan), Allowance());
      flights.push_back(
          {*std::move(plan), Trial(meter, random_.Next(), incumbent_, !repeatable()), nullptr});
      InFlight& flight = flights.back();
      flight.task = schedule_.Spawn([this, &flight] { Execute(flight.plan, flight.trial); });
    }
    if (flights.empty()) return;

    InFlight& oldest = flights.front();
    oldest.task->Join();
    // How far later trials got before the attempt was settled depends on timing.
    if (!incumbent_.settled()) {
      oldest.trial.Report();
      Absorb(oldest.plan, oldest.trial);
    }
    flights.pop_front();
  }
}

void TrialRunner::RunUntilOver(const std::function<TrialPlan()>& next) {
  // Trials differ in length, so a few spare ones keep the workers busy.
  if (repeatable()) return Run(threads() + threads() / 2, next);
  std::atomic<bool> failed = false;
  RunOnEachThread(schedule_, [&](int /*lane*/) {
    absl::Cleanup stop_others = [&] { failed = true; };
    while (!failed && !Over()) {
      std::unique_lock lock(planning_);
      const TrialPlan plan = next();
      Trial trial(Meter(ExecutorFor(plan)), random_.Next(), incumbent_, true);
      lock.unlock();
      Execute(plan, trial);
      lock.lock();
      Absorb(plan, trial);
    }
  });
}

void TrialRunner::RunAll(std::vector<TrialPlan> plans) {
  size_t started = 0;
  Run(static_cast<int>(plans.size()), [&]() -> std::optional<TrialPlan> {
    if (started == plans.size()) return std::nullopt;
    return std::move(plans[started++]);
  });
}

bool TrialRunner::Over() {
  return work_ >= work_limit_ || incumbent_.settled() || schedule_.Over();
}

void TrialRunner::Absorb(const TrialPlan& plan, const Trial& trial) {
  work_ += trial.work();
  schedule_.Charge(trial.work());
  if (plan.absorb) plan.absorb(trial);
}

Work TrialRunner::Allowance() const {
  if (!repeatable()) return kUnlimitedWork;
  // The trials in flight share what is left. The floor ends the tail of ever shorter trials.
  constexpr Work kTailShare = 16;
  return 1 + std::max<Work>(work_limit_ - work_, work_limit_ / kTailShare) / in_flight_;
}

void TrialRunner::Execute(const TrialPlan& plan, Trial& trial) {
  std::unique_ptr<Workspace> workspace;
  if (const std::scoped_lock lock(mutex_); !idle_workspaces_.empty()) {
    workspace = std::move(idle_workspaces_.back());
    idle_workspaces_.pop_back();
  }
  if (!workspace) workspace = std::make_unique<Workspace>();
  const auto run = [&] {
    try {
      trial.meter().Spend(1);
      plan.run(trial, *workspace);
    } catch (const Interrupted&) {
      // What the trial found until then still counts.
    }
    if (!repeatable()) trial.Report();
  };
  plan.metered ? schedule_.Time(trial.meter(), run) : run();
  const std::scoped_lock lock(mutex_);
  idle_workspaces_.push_back(std::move(workspace));
}

}  // namespace k2ga

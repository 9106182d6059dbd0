#pragma once

#include <absl/status/statusor.h>

#include <optional>

#include "server/search/stages/terms.h"
#include "server/search/trials/trial_runner.h"

namespace k2ga {

using SearchFunction = absl::StatusOr<SearchOutcome> (*)(const Graph&, const Problem&,
                                                         const SearchOptions&, const SearchHooks&,
                                                         Executor&);

// Passes on an executor's demands, and asks for a finish at a time of its own too.
class TimedExecutor final : public Executor {
 public:
  // `when_outer_ends` is the least that it demands once `outer` asks for any stop.
  TimedExecutor(Executor& outer, Clock::time_point end, Demand when_outer_ends = Demand::kFinish)
      : outer_(outer), end_(end), when_outer_ends_(when_outer_ends) {}

  [[nodiscard]] int threads() const override { return outer_.threads(); }
  [[nodiscard]] std::unique_ptr<Task> Spawn(std::function<void()> body) override {
    return outer_.Spawn(std::move(body));
  }
  [[nodiscard]] Demand Yield() override {
    if (const Demand demand = outer_.Yield(); demand != Demand::kContinue)
      return std::max(demand, when_outer_ends_);
    return Clock::now() < end_ ? Demand::kContinue : Demand::kFinish;
  }

 private:
  Executor& outer_;
  Clock::time_point end_;
  Demand when_outer_ends_;
};

// Shares a solve between rounds of its own trials and stages, which are whole searches for a set of
// nodes. Under a work limit nothing here depends on the clock.
class Timetable {
 public:
  // `search` runs the stages. All else must outlive this.
  Timetable(const SearchOptions& options, const SearchHooks& hooks, SearchFunction search,
            TrialRunner& runner, Executor& executor)
      : options_(options), hooks_(hooks), search_(search), runner_(runner), executor_(executor) {}

  [[nodiscard]] bool Over() { return out_of_work() || runner_.Over(); }
  [[nodiscard]] bool out_of_work() const { return spent() >= options_.work_limit; }
  [[nodiscard]] Work spent() const { return runner_.work() + staged_; }

  // The work of all threads that is `share` of the solve, as far as that much is left. A long solve
  // counts as a short one at first, so that good answers come early.
  [[nodiscard]] Work WorkFor(double share) const;

  // The best that a search of about `work` finds; nothing if the solve ends first.
  [[nodiscard]] std::optional<std::vector<NodeId>> Stage(
      const Graph& graph, const Problem& problem, Work work,
      std::vector<std::vector<NodeId>> starts = {});

 private:
  [[nodiscard]] double WorkPerSecond() const;

  const SearchOptions& options_;
  const SearchHooks& hooks_;
  SearchFunction search_;
  TrialRunner& runner_;
  Executor& executor_;
  Work staged_ = 0;
};

}  // namespace k2ga

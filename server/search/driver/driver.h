#pragma once

#include <absl/status/statusor.h>

#include "server/search/driver/best_solution.h"

namespace k2ga {

using SearchFunction = absl::StatusOr<SearchOutcome> (*)(const Problem&, const SearchOptions&,
                                                         const SearchHooks&, Executor&);

// A set of nodes that the caller gave to start from.
struct Start {
  std::vector<NodeId> nodes;
  bool leads = false;  // It is the best solution so far.
};

// What every search has, whatever its objective and goal: the schedule, the caller's starts, the
// best solution and bound, and the reason why it ended. For the search's first task only, but for
// what `best()` and `schedule()` allow.
class Driver {
 public:
  // `search` runs the searches within this one. All else must outlive it.
  Driver(const Problem& problem, const SearchOptions& options, const SearchHooks& hooks,
         SearchFunction search, Executor& executor);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Objective& objective() const { return *problem_.objective; }
  [[nodiscard]] const SearchOptions& options() const { return options_; }
  [[nodiscard]] const SearchHooks& hooks() const { return hooks_; }
  [[nodiscard]] SearchFunction search() const { return search_; }
  [[nodiscard]] Schedule& schedule() { return schedule_; }
  [[nodiscard]] Random& random() { return random_; }
  [[nodiscard]] BestSolution& best() { return best_; }
  // For the statistics and the baselines.
  [[nodiscard]] SearchOutcome& outcome() { return outcome_; }

  // Offers the nodes to `best()`, and goes on past a stop unless counting is slow. Thread-safe.
  void Offer(std::vector<NodeId> nodes, std::optional<Value> known);
  // Whether the best solution is proven or good enough, or a limit is reached.
  [[nodiscard]] bool Over();
  // Counts work that was done outside trials.
  void Charge(Work work);

  // The most that trying every solution may take. That shuts out the search, so it is begun only if
  // it should need under a quarter of the time that is left.
  [[nodiscard]] Work EnumerationWork() const;

  // Counts the starts that bound the answer however short the time is: the first two, which after a
  // resumption are the last answer and the caller's own, and as many as a few milliseconds allow.
  // An order that falls short is completed from `everything`.
  void CountFirstStarts(std::span<const NodeId> everything = {});
  // These two may throw Interrupted.
  void CountOtherStarts();
  // Counts the others, and gives all of them; on later calls, none.
  [[nodiscard]] std::vector<Start> TakeStarts();
  // Whether the best solution is a start that TakeStarts has yet to give.
  [[nodiscard]] bool BestIsUntakenStart() const;

  // A whole search for another problem on all threads, with about `work` of this one's. It sets
  // the seed, the work limit and the deadline of `options`.
  absl::StatusOr<SearchOutcome> SearchWithin(const Problem& problem, SearchOptions options,
                                             SearchHooks hooks, Work work);

  // The outcome, or `failure` if there is no solution. Throws Interrupted if abandoned.
  [[nodiscard]] absl::StatusOr<SearchOutcome> Conclude(const absl::Status& failure);

 private:
  [[nodiscard]] std::optional<SearchEnd> ReasonToEnd() const;
  void CountNextStart(Meter& meter);

  const Problem& problem_;
  const SearchOptions& options_;
  const SearchHooks& hooks_;
  SearchFunction search_;
  Schedule schedule_;
  Random random_;
  BestSolution best_;
  SearchOutcome outcome_;
  std::vector<std::vector<NodeId>> starts_;  // Those that have been counted.
  std::vector<NodeId> everything_;
  bool starts_taken_ = false;
};

// ABORTED, for a solve that was stopped during a long first count.
[[nodiscard]] absl::Status StoppedBeforeCounting();

}  // namespace k2ga

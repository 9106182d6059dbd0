#include "server/search/search.h"

#include "server/search/goals/goals.h"

namespace k2ga {

absl::StatusOr<SearchOutcome> Search(const Problem& problem, const SearchOptions& options,
                                     const SearchHooks& hooks, Executor& executor) {
  Driver driver(problem, options, hooks, Search, executor);
  absl::Status failure;
  try {
    failure = std::visit([&](const auto& goal) { return Pursue(goal, driver); }, problem.goal);
  } catch (const Interrupted&) {
    // The best so far is the answer.
  }
  return driver.Conclude(failure.ok() ? StoppedBeforeCounting() : failure);
}

}  // namespace k2ga

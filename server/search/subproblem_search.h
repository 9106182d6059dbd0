#pragma once

#include "server/search/search.h"

namespace k2ga {

// Searches one Subproblem: first answer, starting removals, greedy founders, enumeration if that is
// small enough, the prior, then the genetic algorithm.
//
// `floor` is a value that no removal can beat. The best removal ends up in `incumbent`,
// whose target must be at least the floor; it has none only if no way to meet a limit was found.
struct SubproblemOutcome {
  SearchEnd end = SearchEnd::kAskedToFinish;
  Work work = 0;
  std::optional<Value> first_population;
  std::vector<OperatorStatistics> operators;
};

[[nodiscard]] SubproblemOutcome SearchSubproblem(
    const Subproblem& subproblem, Value floor, const SearchOptions& options,
    const std::function<std::vector<float>(NodeId)>& prior, Incumbent& incumbent,
    Executor& executor);

}  // namespace k2ga

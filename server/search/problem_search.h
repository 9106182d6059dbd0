#pragma once

#include "server/search/search.h"

namespace k2ga {

// Searches one Problem: first answer, starting solutions, greedy seeds, enumeration if that is
// small enough, the prior, then the genetic algorithm.
//
// `floor` is an objective that no solution can beat. The best solution ends up in `incumbent`,
// whose target must be at least the floor; it has none only if no way to meet a limit was found.
struct ProblemOutcome {
  SearchEnd end = SearchEnd::kAskedToFinish;
  Work work = 0;
  std::optional<Objective> first_population;
};

[[nodiscard]] ProblemOutcome SearchProblem(const Problem& problem, Objective floor,
                                           const SearchOptions& options,
                                           const std::function<std::vector<float>(NodeId)>& prior,
                                           Incumbent& incumbent, Executor& executor);

}  // namespace k2ga

#pragma once

#include "server/search/adaptive/folding.h"
#include "server/search/search.h"

namespace k2ga {

// A set of nodes that the caller gave to start from.
struct Start {
  std::vector<NodeId> nodes;
  bool leads = false;  // It is the best solution so far.
};

// What the subproblems of one problem share.
struct Groundwork {
  // As SearchHooks::prior, but it may be called again.
  std::function<std::vector<float>(NodeId)> prior;
  // Gives the caller's starts the first time, and then none. May throw Interrupted.
  std::function<std::vector<Start>()> starts;
  bool prior_leads = false;  // As in SearchHooks.
  Folding folding;
  // What earlier subproblems found, for the next to begin with.
  std::vector<std::vector<NodeId>> carried;
  // Whether the problem has a solution already, so that even the first removal may be cut short.
  bool answered = false;
};

struct SubproblemOutcome {
  SearchEnd end = SearchEnd::kAskedToFinish;
  Work work = 0;
  std::optional<Value> first_population;
  std::vector<OperatorStatistics> operators;
};

// Searches one Subproblem: a first removal, what was carried over, greedy removals, enumeration if
// that is small enough, the caller's starts, the prior, then the genetic algorithm. A prior that
// leads takes the place of the greedy removals.
//
// `floor` is a value that no removal can beat. The best removal ends up in `incumbent`, whose
// target must be at least the floor. It has none if no way to meet a limit was found, or if the
// problem was answered and the time ran out.
[[nodiscard]] SubproblemOutcome SearchSubproblem(const Subproblem& subproblem, Value floor,
                                                 const SearchOptions& options,
                                                 Groundwork& groundwork, Incumbent& incumbent,
                                                 Executor& executor);

}  // namespace k2ga

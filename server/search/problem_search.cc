#include "server/search/problem_search.h"

#include <algorithm>

#include "server/search/auto_algorithm.h"
#include "server/search/exhaustive.h"
#include "server/search/greedy.h"
#include "server/search/seeds.h"

namespace k2ga {
namespace {

// The caller's starting solutions, repaired. They count however short the time is.
std::vector<Solution> RepairStarts(const Problem& problem, const SearchOptions& options,
                                   Random& random, Meter& meter) {
  std::vector<Solution> starts;
  if (options.starts.empty()) return starts;
  CutTree cuts(problem.graph, problem.measure);
  for (const std::vector<NodeId>& nodes : options.starts) {
    Solution start = Repair(problem, nodes, cuts, random, meter);
    if (start.found()) starts.push_back(std::move(start));
  }
  return starts;
}

// Whether every solution that could be better has been tried.
bool TryToExhaust(const Problem& problem, const SearchOptions& options, TrialRunner& runner) {
  const Objective best = runner.incumbent().objective();
  const Cost budget = problem.limit ? std::min(best - 1, problem.costs.total()) : problem.budget;
  if (MostNodesWithin(problem, budget) == 0 && !problem.limit) return true;
  if (options.algorithm == Algorithm::kPaper ||
      ExhaustiveWork(problem, budget) > std::min(options.exhaustive_work, options.work_limit / 2)) {
    return false;
  }
  bool complete = false;
  runner.RunAll({{[&](Trial& trial, Workspace& workspace) {
                    Exhaust(problem, budget, workspace.cuts(), trial);
                    complete = true;
                  },
                  nullptr}});
  return complete;
}

void Append(std::vector<Solution>& all, std::vector<Solution> more) {
  std::ranges::move(more, std::back_inserter(all));
}

// True if the optimum is proven.
bool Improve(const Problem& problem, const SearchOptions& options,
             const std::function<std::vector<float>(NodeId)>& prior, const Solution& first,
             std::vector<Solution> starts, TrialRunner& runner) {
  const NodeId count = std::max(1, static_cast<NodeId>(first.nodes.size()));
  std::vector<Solution> seeds = SeedByDegree(problem, count, runner);
  if (runner.incumbent().reached_target()) return false;
  if (TryToExhaust(problem, options, runner)) return true;
  if (runner.Over()) return false;

  const std::vector<float> scores = prior ? prior(count) : std::vector<float>();
  if (options.algorithm == Algorithm::kPaper) {
    RunPaperAlgorithm(problem, options.paper, scores, starts, runner);
    return false;
  }
  if (!scores.empty()) Append(seeds, SeedByScores(problem, scores, count, runner));
  Append(seeds, std::move(starts));
  if (first.found()) seeds.push_back(first);
  if (seeds.empty()) return false;
  runner.first_population() = std::ranges::min(seeds, {}, &Solution::objective).objective;
  RunAutoAlgorithm(problem, seeds, scores, options.deadline, runner);
  return false;
}

}  // namespace

ProblemOutcome SearchProblem(const Problem& problem, Objective floor, const SearchOptions& options,
                             const std::function<std::vector<float>(NodeId)>& prior,
                             Incumbent& incumbent, Executor& executor) {
  TrialRunner runner(problem, executor, incumbent, options.seed, options.work_limit);
  Meter essential = Meter::Essential(executor);
  const Solution first = FirstSolution(problem, runner.random(), essential);
  incumbent.Offer(first);
  std::vector<Solution> starts = RepairStarts(problem, options, runner.random(), essential);
  for (const Solution& start : starts) incumbent.Offer(start);

  bool proven = false;
  try {
    proven = Improve(problem, options, prior, first, std::move(starts), runner);
  } catch (const Interrupted&) {
    // The time ran out during inference.
  }
  ProblemOutcome outcome{.work = runner.work(), .first_population = runner.first_population()};
  if (proven || incumbent.objective() <= floor) {
    outcome.end = SearchEnd::kProvenOptimum;
  } else if (incumbent.reached_target()) {
    outcome.end = SearchEnd::kGoodEnough;
  } else if (runner.work() >= options.work_limit) {
    outcome.end = SearchEnd::kWorkLimit;
  }
  return outcome;
}

}  // namespace k2ga

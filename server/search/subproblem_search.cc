#include "server/search/subproblem_search.h"

#include <algorithm>

#include "server/search/adaptive/planner.h"
#include "server/search/construction/first_removals.h"
#include "server/search/construction/greedy_removal.h"
#include "server/search/exact/enumeration.h"

namespace k2ga {
namespace {

// The caller's starting removals, repaired. They count however short the time is.
std::vector<Removal> RepairStarts(const Subproblem& subproblem, const SearchOptions& options,
                                  Random& random, Meter& meter) {
  std::vector<Removal> starts;
  if (options.starts.empty()) return starts;
  CutTree cuts(subproblem.graph, subproblem.measure);
  for (const std::vector<NodeId>& nodes : options.starts) {
    Removal start = Repair(subproblem, nodes, cuts, random, meter);
    if (start.found()) starts.push_back(std::move(start));
  }
  return starts;
}

// Whether every removal that could be better has been tried.
bool TryToEnumerate(const Subproblem& subproblem, const SearchOptions& options,
                    TrialRunner& runner) {
  const Value best = runner.incumbent().value();
  const Cost budget =
      subproblem.limit ? std::min(best - 1, subproblem.costs.total()) : subproblem.budget;
  if (MostNodesWithin(subproblem, budget) == 0 && !subproblem.limit) return true;
  if (options.algorithm == Algorithm::kPaper ||
      EnumerationWork(subproblem, budget) >
          std::min(options.enumeration_work, options.work_limit / 2)) {
    return false;
  }
  bool complete = false;
  runner.RunAll({{[&](Trial& trial, Workspace& workspace) {
                    Enumerate(subproblem, budget, workspace.cuts(), trial);
                    complete = true;
                  },
                  nullptr}});
  return complete;
}

void Append(std::vector<Removal>& all, std::vector<Removal> more) {
  std::ranges::move(more, std::back_inserter(all));
}

// True if the optimum is proven.
bool Improve(const Subproblem& subproblem, const SearchOptions& options,
             const std::function<std::vector<float>(NodeId)>& prior, const Removal& first,
             std::vector<Removal> starts, TrialRunner& runner, SubproblemOutcome& outcome) {
  const NodeId count = std::max(1, static_cast<NodeId>(first.nodes.size()));
  std::vector<Removal> founders = RemovalsByDegree(subproblem, count, runner);
  if (runner.incumbent().reached_target()) return false;
  if (TryToEnumerate(subproblem, options, runner)) return true;
  if (runner.Over()) return false;

  const std::vector<float> scores = prior ? prior(count) : std::vector<float>();
  if (options.algorithm == Algorithm::kPaper) {
    RunPaperAlgorithm(subproblem, options.paper, scores, starts, runner);
    return false;
  }
  if (!scores.empty()) Append(founders, RemovalsByScore(subproblem, scores, count, runner));
  Append(founders, std::move(starts));
  if (first.found()) founders.push_back(first);
  if (founders.empty()) return false;
  runner.first_population() = std::ranges::min(founders, {}, &Removal::value).value;
  outcome.operators = RunAutoAlgorithm(subproblem, founders, scores, options.deadline, runner);
  return false;
}

}  // namespace

SubproblemOutcome SearchSubproblem(const Subproblem& subproblem, Value floor,
                                   const SearchOptions& options,
                                   const std::function<std::vector<float>(NodeId)>& prior,
                                   Incumbent& incumbent, Executor& executor) {
  TrialRunner runner(subproblem, executor, incumbent, options.seed, options.work_limit);
  Meter essential = Meter::Essential(executor);
  const Removal first = FirstRemoval(subproblem, runner.random(), essential);
  incumbent.Offer(first);
  std::vector<Removal> starts = RepairStarts(subproblem, options, runner.random(), essential);
  for (const Removal& start : starts) incumbent.Offer(start);

  SubproblemOutcome outcome;
  bool proven = false;
  try {
    proven = Improve(subproblem, options, prior, first, std::move(starts), runner, outcome);
  } catch (const Interrupted&) {
    // The time ran out during inference.
  }
  outcome.work = runner.work();
  outcome.first_population = runner.first_population();
  if (proven || incumbent.value() <= floor) {
    outcome.end = SearchEnd::kProvenOptimum;
  } else if (incumbent.reached_target()) {
    outcome.end = SearchEnd::kGoodEnough;
  } else if (runner.work() >= options.work_limit) {
    outcome.end = SearchEnd::kWorkLimit;
  }
  return outcome;
}

}  // namespace k2ga

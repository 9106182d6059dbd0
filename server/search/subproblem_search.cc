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

// True if the optimum is proven.
bool Improve(const Subproblem& subproblem, const SearchOptions& options, Groundwork& groundwork,
             TrialRunner& runner, Incumbent& incumbent, Meter& meter, SubproblemOutcome& outcome) {
  Removal first;
  if (!groundwork.answered)
    incumbent.Offer(first = FirstRemoval(subproblem, runner.random(), meter));
  const std::vector<Removal> starts = RepairStarts(subproblem, options, runner.random(), meter);
  for (const Removal& start : starts) incumbent.Offer(start);
  if (groundwork.answered && starts.empty())
    incumbent.Offer(first = FirstRemoval(subproblem, runner.random(), meter));

  const NodeId count = std::max(1, static_cast<NodeId>(incumbent.best().nodes.size()));
  std::vector<Removal> founders;
  std::vector<TrialPlan> plans = PlanRemovalsByDegree(subproblem, count, founders);
  groundwork.folding.Resume();
  if (options.algorithm == Algorithm::kAuto && groundwork.folding.DueAfter(subproblem.graph) == 0) {
    plans.insert(plans.begin() + 1, groundwork.folding.Plan(subproblem, count));
  }
  runner.RunAll(std::move(plans));
  if (incumbent.reached_target()) return false;
  if (TryToEnumerate(subproblem, options, runner)) return true;
  if (runner.Over()) return false;

  const std::vector<float> scores = groundwork.prior(count);
  if (options.algorithm == Algorithm::kPaper) {
    RunPaperAlgorithm(subproblem, options.paper, scores, starts, runner);
    return false;
  }
  if (!scores.empty()) runner.RunAll(PlanRemovalsByScore(subproblem, scores, count, founders));
  if (first.found()) founders.push_back(first);
  std::vector<Individual> population;
  for (Removal& founder : founders) population.push_back({std::move(founder)});
  for (const Removal& start : starts) population.push_back({.removal = start, .given = true});
  if (population.empty()) return false;
  runner.first_population() = incumbent.value();
  outcome.operators = RunAutoAlgorithm(subproblem, population, scores, groundwork.folding,
                                       options.deadline, runner);
  return false;
}

}  // namespace

SubproblemOutcome SearchSubproblem(const Subproblem& subproblem, Value floor,
                                   const SearchOptions& options, Groundwork& groundwork,
                                   Incumbent& incumbent, Executor& executor) {
  TrialRunner runner(subproblem, executor, incumbent, options.seed, options.work_limit);
  Meter meter = groundwork.answered ? Meter(executor) : Meter::Essential(executor);
  SubproblemOutcome outcome;
  bool proven = false;
  try {
    proven = Improve(subproblem, options, groundwork, runner, incumbent, meter, outcome);
  } catch (const Interrupted&) {
    // The time ran out outside a trial. If the search was abandoned, the caller finds out.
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

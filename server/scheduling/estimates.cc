#include "server/scheduling/estimates.h"

#include <absl/strings/str_format.h>

#include "server/search/driver/curve.h"

namespace k2ga {
namespace {

void RecountCurve(const Problem& problem, const Recount& recount, Solution& solution,
                  Curve& curve) {
  const std::vector<Estimate> estimates = recount.Along(solution.nodes);
  for (size_t i = 0; i < estimates.size(); ++i) {
    curve.figures[i] = estimates[i].mean;
    curve.errors[i] = estimates[i].standard_error;
  }
  curve.samples = estimates.back().samples;
  MeasureArea(problem, solution.nodes, curve);
  solution.estimate = estimates.back();
}

}  // namespace

void CountOnFreshSamples(const Instance& instance, Recount::Effort effort, Executor& executor,
                         Report& report) {
  // The impacts or the curve take this share of the effort.
  constexpr double kDetailShare = 0.25;
  const Problem& problem = instance.problem;
  const Percolation& percolation = *instance.percolation;
  Solution& solution = report.solution;
  const bool estimated = problem.objective->traits().estimated;
  const double detail = solution.curve ? 1 - kDetailShare : kDetailShare;
  std::optional<Cost> budget;
  if (!solution.curve)
    budget = problem.budget() != nullptr ? problem.budget()->most : solution.cost;
  Comparison& comparison = report.comparison.emplace(
      Recount(percolation, effort.Part(1 - detail), executor)
          .Compare(solution.nodes, instance.network.searched(), problem.costs, budget));
  if (!estimated) {
    // The objective has counted all the digits of the weights.
    solution.estimate = comparison.after.figure = {static_cast<double>(solution.figure), 0, 1};
    return;
  }
  effort.work = effort.Part(detail).work;
  const Recount recount(percolation, effort, executor);
  if (solution.curve) {
    RecountCurve(problem, recount, solution, *solution.curve);
    comparison.after.figure = solution.estimate.value_or(Estimate());
  } else {
    solution.estimate = comparison.after.figure;
    for (const Estimate& impact : recount.Impacts(solution.nodes)) {
      report.impacts.push_back(impact.mean);
      report.impact_errors.push_back(impact.standard_error);
    }
  }
  solution.figure = comparison.after.figure.mean;
}

void AddNotesOnEstimates(std::optional<Amount> target, Report& report) {
  // With fewer, the standard error may be off by a quarter or more.
  constexpr int64_t kFew = 30;
  const Estimate estimate = report.solution.estimate.value_or(Estimate());
  if (estimate.standard_error == 0) return;
  if (estimate.samples < kFew) {
    report.notes.push_back(absl::StrFormat(
        "There was time for only %d samples, so the standard error is itself rough; a longer "
        "time limit, or evaluate, counts more.",
        estimate.samples));
  }
  if (target && estimate.mean > *target) {
    report.notes.push_back(absl::StrFormat(
        "warning: The answer met the target %.6g on the search's samples, but on fresh ones its "
        "mean is %.6g. Allow more time, or set a lower target.",
        *target, estimate.mean));
  }
}

}  // namespace k2ga

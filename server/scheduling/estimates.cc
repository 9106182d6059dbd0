#include "server/scheduling/estimates.h"

#include <absl/strings/str_format.h>

#include "server/problem/by_degree.h"
#include "server/search/driver/curve.h"
#include "server/search/schedule/schedule.h"

namespace k2ga {
namespace {

// The part of a solve that goes to counting its result.
constexpr double kRecountShare = 0.08;
constexpr Seconds kLongestRecount(2);

// Of the many answers that a search tries for a target, the cheapest may owe it to luck. So other
// samples check it, and if they must, add the choices of highest degree.
void CheckTarget(const Instance& instance, Recount::Effort effort, Executor& executor,
                 Report& report) {
  constexpr double kErrors = 2;
  const Costs& costs = instance.problem.costs;
  const Graph& searched = instance.network.searched();
  Solution& solution = report.solution;
  const size_t size = solution.nodes.size();
  std::vector<NodeId> longer = solution.nodes;
  Meter meter = Meter::Essential(executor);
  Extend(searched, longer,
         OrderByDegree(searched, costs, instance.network.links.has_value(), meter));
  longer.resize(std::min(longer.size(), size + size / 4 + 2));
  effort.set = SampleSet::kCheck;
  const std::vector<Estimate> left = Recount(*instance.percolation, effort, executor).Along(longer);
  const Amount target = instance.problem.target()->figure;
  if (left[size].mean <= target) return;
  for (size_t length = size + 1; length < left.size(); ++length) {
    if (left[length].mean + kErrors * left[length].standard_error > target) continue;
    longer.resize(length);
    solution.nodes = std::move(longer);
    solution.cost = costs.Of(solution.nodes);
    solution.score = solution.amount = costs.AmountOf(solution.nodes);
    report.notes.push_back(absl::StrFormat(
        "The last answer missed the target on further samples, so the result removes %d more.",
        length - size));
    return;
  }
}

}  // namespace

Seconds RecountTime(const Instance& instance, Seconds allowed) {
  // On a large graph, the few samples that each figure needs and the orders by degree take more
  // than the usual share. They may have up to a quarter.
  constexpr Work kSamples = 40;
  constexpr Work kPasses = 6;
  const Percolation& percolation = *instance.percolation;
  const Seconds least = Schedule::UsualTime(static_cast<double>(
      kSamples * percolation.sample_work() + kPasses * instance.objective->shape().pass));
  const Seconds usual = std::min(kRecountShare * allowed, kLongestRecount);
  return std::max(percolation.draw().certain() ? usual / 4 : usual, std::min(least, allowed / 4));
}

Recount::Effort RecountEffort(const Sampling& sampling, Seconds allowed, Seconds time,
                              Deadline deadline) {
  // Without a work limit the clock ends it, so a fast machine may do twice the usual.
  const double work =
      sampling.work_limit
          ? std::min(kRecountShare * static_cast<double>(sampling.WorkWithin(allowed)),
                     kLongestRecount / Schedule::UsualTime(1))
          : 2 * (time / Schedule::UsualTime(1));
  return {sampling.seed, static_cast<Work>(work), deadline};
}

void RecountCurve(const Problem& problem, const Recount& recount, std::span<const NodeId> order,
                  Curve& curve) {
  const std::vector<Estimate> estimates = recount.Along(order);
  for (size_t i = 0; i < estimates.size(); ++i) {
    curve.figures[i] = estimates[i].mean;
    curve.errors[i] = estimates[i].standard_error;
  }
  curve.samples = estimates.back().samples;
  MeasureArea(problem, order, curve);
}

void CountOnFreshSamples(const Instance& instance, Recount::Effort effort, Executor& executor,
                         Report& report) {
  // The check of a target and the impacts each take this share of the effort, and a curve the rest.
  constexpr double kDetailShare = 0.25;
  const Problem& problem = instance.problem;
  const Percolation& percolation = *instance.percolation;
  Solution& solution = report.solution;
  const bool estimated = problem.objective->traits().estimated;
  if (problem.target() != nullptr && !percolation.draw().certain()) {
    CheckTarget(instance, effort.Part(kDetailShare), executor, report);
    effort.work = effort.Part(1 - kDetailShare).work;
  }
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
  if (std::optional<Curve>& curve = solution.curve) {
    RecountCurve(problem, recount, solution.nodes, *curve);
    comparison.after.figure = {static_cast<double>(curve->figures.back()), curve->errors.back(),
                               curve->samples};
  }
  solution.estimate = comparison.after.figure;
  solution.figure = comparison.after.figure.mean;
  if (!solution.curve && !comparison.cut_short) {
    for (const Estimate& impact : recount.Impacts(solution.nodes)) {
      report.impacts.push_back(impact.mean);
      report.impact_errors.push_back(impact.standard_error);
    }
  }
}

Recount::Effort RecountAlternatives(const Instance& instance, Recount::Effort effort,
                                    Executor& executor, Report& report) {
  constexpr double kShare = 0.3;
  if (report.alternatives.empty() || !instance.objective->traits().estimated) return effort;
  for (Solution& other : report.alternatives) {
    const Recount recount(*instance.percolation,
                          effort.Part(kShare / static_cast<double>(report.alternatives.size())),
                          executor);
    const Estimate estimate =
        recount.Compare(other.nodes, instance.network.searched(), instance.problem.costs, {})
            .after.figure;
    other.estimate = estimate;
    other.figure = estimate.mean;
  }
  effort.work = effort.Part(1 - kShare).work;
  return effort;
}

void AddNotesOnEstimates(std::optional<Amount> target, Report& report) {
  // With fewer, the standard error may be off by a quarter or more.
  constexpr int64_t kFew = 30;
  const Estimate estimate = report.solution.estimate.value_or(Estimate());
  if (report.comparison && report.comparison->cut_short)
    report.notes.emplace_back(
        "There was no time left to count the impacts and all baselines; evaluate counts the "
        "baselines.");
  if (report.comparison && report.solution.curve && report.solution.nodes.empty()) {
    report.notes.emplace_back(
        "With nothing removed, the mean is already below the share at which the order ends; set "
        "until (--until) lower.");
  }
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

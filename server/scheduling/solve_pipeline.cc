#include "server/scheduling/solve_pipeline.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "common/status_macros.h"
#include "server/model/sketch/sketch.h"
#include "server/scheduling/alternatives.h"
#include "server/scheduling/estimates.h"
#include "server/scheduling/explanation.h"
#include "server/scheduling/margins.h"
#include "server/search/objectives/components/paper/initial_population.h"

namespace k2ga {
namespace {

Clock::time_point After(Clock::time_point start, Seconds time) {
  return start + std::chrono::duration_cast<Clock::duration>(time);
}

// How much of the time that is left the model may take.
double ShareForModel(const PriorRequest& request, const SolveSpec& spec, const Model& model) {
  // Its sketches are answers, unless the caller has brought a better one.
  if (request.offer && model.SeesFar() && spec.search.starts.empty())
    return request.beside ? 0.75 : 0.25;
  if (spec.search.algorithm == Algorithm::kPaper) return 0.5;
  // Otherwise it has little to add to long cuts.
  return CallsForLongCuts(request.graph, request.count) ? 0.03 : 0.2;
}

std::vector<float> RunModel(const PriorRequest& request, const SolveSpec& spec, Seconds left,
                            const SolveContext& context, Report& report) {
  const Model& model = *context.model;
  const Seconds estimate =
      model.EstimateTime(request.graph, request.count, request.executor.threads());
  if (const Seconds allowed = ShareForModel(request, spec, model) * left; estimate > allowed) {
    report.notes.push_back(absl::StrFormat(
        "The model was skipped: it needs about %.2g s, and this solve can spare it %.2g s. The "
        "search went on without it.",
        estimate.count(), std::max(0.0, allowed.count())));
    return {};
  }
  const Clock::time_point start = Clock::now();
  absl::StatusOr<std::vector<float>> scores =
      model.Score(request.graph, request.count, request.executor, request.offer);
  if (!scores.ok()) {
    report.notes.push_back("The model was skipped: " + std::string(scores.status().message()));
    return {};
  }
  if (context.on_inference) context.on_inference(Clock::now() - start);
  report.model_version = model.version();
  return *std::move(scores);
}

void SortByImpact(Report& report) {
  std::vector<size_t> order(report.impacts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(
      order, {}, [&](size_t i) { return std::pair(-report.impacts[i], report.solution.nodes[i]); });
  const auto arrange = [&](auto& items) {
    const auto unsorted = items;
    for (size_t i = 0; i < items.size(); ++i) items[i] = unsorted[order[i]];
  };
  arrange(report.solution.nodes);
  arrange(report.impacts);
  arrange(report.impact_errors);
}

void AddImpacts(const Instance& instance, Executor& executor, Report& report) {
  if (!instance.objective->traits().estimated) {
    auto impacts = instance.objective->Impacts(report.solution.nodes, executor);
    if (!impacts) return report.notes.push_back("There was no time left to count the impacts.");
    report.impacts = *std::move(impacts);
  }
  if (report.impacts.size() == report.solution.nodes.size()) SortByImpact(report);
}

void AddShedding(const ServedObjective& served, Meter& meter, Report& report) {
  try {
    report.shedding = served.Describe(report.solution.nodes, meter);
    // The search's own count has passed the same check, and may differ in its last digit.
    report.shedding->served = report.solution.figure;
  } catch (const CountFailed&) {
    report.notes.emplace_back("The second count, which tells who loses how much, failed.");
  }
}

// `recounting` is for links that are live by chance.
void DescribeSolution(const Instance& instance, SearchOutcome outcome, Recount::Effort recounting,
                      const Explaining& explaining, Meter& meter, Report& report) {
  const Network& network = instance.network;
  const Solution& solution = report.solution = std::move(outcome.best);
  report.baselines = std::move(outcome.baselines);
  if (instance.percolation) {
    recounting = RecountAlternatives(instance, recounting, meter.executor(), report);
    CountOnFreshSamples(instance, recounting, meter.executor(), report);
  }
  Components left = ComponentsWithout(network, solution.nodes, meter);
  if (const ServedObjective* const served = instance.served()) AddShedding(*served, meter, report);
  if (!solution.curve) {
    AddImpacts(instance, meter.executor(), report);
    Explain(instance, left, explaining, meter, report);
  }
  report.after = instance.Describe(solution.nodes, std::move(left), meter);
  if (network.flow) report.after.served = solution.figure;
  if (instance.distance) report.after.pairs_within = solution.value;
}

// The figure that the result is said to reach, if any.
std::optional<Amount> PromisedFigure(const SolveSpec& spec, StopReason reason) {
  const Problem& problem = spec.instance->problem;
  if (const Target* const target = problem.target()) return target->figure;
  if (const Order* const order = problem.order()) return order->end.figure;
  return reason == StopReason::kTargetReached ? spec.good_enough : std::nullopt;
}

// With no gap allowed, this only ends the trials that a proof has made pointless. The searches for
// alternatives must go on.
void StopIfWithinGap(const SolveSpec& spec, Solve& solve) {
  const Solve::State state = solve.state();
  if (!state.best || !state.bound || spec.alternatives > 0) return;
  const Amount reached = state.best->solution.score;
  if (std::abs(reached - *state.bound) <= spec.gap * std::max(reached, *state.bound))
    solve.Stop(StopReason::kGapReached);
}

// A solve that was stopped during its first count has no answer. On shutdown the caller may resume.
absl::Status Unanswered(absl::Status failure, const Solve& solve) {
  if (!absl::IsAborted(failure) || solve.requested_stop() != StopReason::kShutdown) return failure;
  return absl::UnavailableError("the server is shutting down");
}

// `otherwise` is for a search that did not end by itself.
StopReason ReasonOf(SearchEnd end, StopReason otherwise) {
  if (end == SearchEnd::kProvenOptimum) return StopReason::kProvenOptimum;
  if (end == SearchEnd::kGoodEnough) return StopReason::kTargetReached;
  return end == SearchEnd::kWorkLimit ? StopReason::kWorkLimit : otherwise;
}

void AddNotesOnFlow(const ServedObjective& served, int64_t others, const SolveSpec& spec,
                    Report& report) {
  if (std::ranges::all_of(served.grid().terms().capacities,
                          [](double most) { return std::isinf(most); }))
    report.notes.emplace_back(
        "No link has a limit, so only what is cut off from enough supply is shed.");
  if (others < spec.alternatives) {
    report.notes.push_back(
        absl::StrFormat("Other cases that shed anything: %d found of the %d asked for.", others,
                        spec.alternatives));
  }
  // A linear program's own error is larger.
  if (served.grid().rounded() && served.traits().monotone) {
    report.notes.push_back(absl::StrFormat(
        "Demands, supplies and capacities were rounded to multiples of %g.", served.grid().unit()));
  }
}

void AddNotes(const SearchOutcome& outcome, const SolveSpec& spec, const SolveContext& context,
              Report& report) {
  if (outcome.starts_skipped > 0) {
    report.notes.push_back(absl::StrFormat(
        "The solve ended before it could look at the last %d of the starting solutions.",
        outcome.starts_skipped));
  }
  const auto others = std::ssize(report.alternatives) + std::ssize(report.next_worst);
  if (const ServedObjective* const served = spec.instance->served()) {
    AddNotesOnFlow(*served, others, spec, report);
  } else if (others < spec.alternatives) {
    report.notes.push_back(absl::StrFormat(
        "Alternatives within 1%% that differ by more than stand-ins: %d found of the %d asked for.",
        report.alternatives.size(), spec.alternatives));
  }
  if (outcome.end == SearchEnd::kProvenOptimum) return;
  if (spec.instance->objective->weights().coarse()) {
    report.notes.emplace_back(
        "warning: The weights span too many digits, so the search rounded the small ones. Every "
        "figure is exact, but a better answer may have been missed; weights of a narrower range "
        "avoid that.");
  }
  const bool matters =
      spec.search.proving == Proving::kEager || spec.search.limits.work != kUnlimitedWork;
  if (context.short_of_memory && matters && !spec.instance->objective->traits().estimated) {
    report.notes.push_back(absl::StrFormat(
        "The server could spare only %d MiB for proofs (--max-memory). With more, the bound may be "
        "tighter, and the same seed may give another answer.",
        context.proof_bytes >> 20));
  }
}

void AddSearchFigures(const SearchOutcome& outcome, const Objective& objective, Report& report) {
  report.operators = outcome.operators;
  if (objective.traits().estimated) return;
  report.bound = outcome.bound;
  if (outcome.first_population && objective.weights().exact())
    report.first_population = objective.FigureOf(*outcome.first_population);
}

absl::StatusOr<SearchOutcome> SearchWithAlternatives(const SolveSpec& spec,
                                                     const SearchHooks& hooks, Executor& executor,
                                                     Report& report) {
  const Problem& problem = spec.instance->problem;
  if (spec.alternatives == 0) return Search(problem, spec.search, hooks, executor);
  SearchOptions options = spec.search;
  AlternativeSearch others(*spec.instance, spec.alternatives, options);
  K2GA_ASSIGN_OR_RETURN(SearchOutcome outcome, Search(problem, options, hooks, executor));
  others.Run(outcome, hooks, executor, report);
  return outcome;
}

// What is kept back from the search for the fresh samples or the impacts.
Seconds CountingTime(const Instance& instance, Seconds allowed) {
  if (instance.percolation) return RecountTime(instance, allowed);
  // Under DC flow, each impact is a whole linear program.
  const std::optional<FlowTerms>& flow = instance.network.flow;
  const double share = flow && flow->model == FlowModel::kDc ? 0.2 : 0.1;
  return std::min(instance.objective->ImpactTime(), share * allowed);
}

}  // namespace

absl::StatusOr<Report> RunSolve(SolveSpec spec, const SolveContext& context, Solve& solve) {
  Job& job = solve.job();
  Meter meter = Meter::Essential(job);
  Instance& instance = *spec.instance;
  const Objective& objective = *instance.objective;
  const Clock::time_point start = Clock::now();
  Components whole = ComponentsWithout(instance.network, {}, meter);
  const Seconds pass_time = Clock::now() - start;
  instance.before = instance.Describe({}, std::move(whole), meter);

  const Clock::time_point limit = After(solve.arrival(), spec.time_limit);
  Clock::time_point end = limit;
  if (const Clock::time_point due = context.call_deadline; due != Clock::time_point::max())
    end = std::min(end, After(due, -TransitTime(objective.graph(), due - solve.arrival())));
  const Seconds allowed = end - solve.arrival();
  if (const absl::Status status = instance.objective->Prepare(allowed, Deadline(end), job);
      !status.ok())
    return Unanswered(status, solve);
  if (instance.distance) instance.before.pairs_within = objective.Count({}, meter);
  if (instance.network.flow)
    instance.before.served = objective.FigureOf(objective.Count({}, meter));
  solve.SetInstance(spec.instance);
  const Explaining explaining(instance, allowed);
  const Clock::time_point search_end = After(
      end, -ReportTime(pass_time, objective, instance.network.arrows != nullptr) - explaining.time);
  job.FinishAt(search_end);
  const Seconds for_counting = CountingTime(instance, allowed);
  spec.search.limits.deadline = Deadline(search_end).Earlier(for_counting);
  spec.search.limits.early = for_counting.count() > 0;
  spec.search.proof_bytes = context.proof_bytes;

  Report report{.algorithm = spec.search.algorithm,
                .seed = spec.search.seed,
                .threads = job.threads(),
                .notes = std::move(spec.notes)};
  std::optional<Clock::time_point> patience_end;
  SearchHooks hooks{.work = &solve.work()};
  if (spec.prior != Prior::kNone) {
    hooks.prior = [&](const PriorRequest& request) {
      if (spec.prior == Prior::kDegree) return DegreePrior(request.graph, request.count);
      // A solve with a work limit must repeat, so it cannot go by the clock.
      const bool repeats = spec.search.limits.work != kUnlimitedWork;
      Seconds left = repeats ? allowed : Deadline(end).Left();
      // While the search waits for the model no better answer may come, which would end the solve.
      if (!request.beside) left = std::min(left, spec.no_improvement_time.value_or(left));
      return RunModel(request, spec, left, context, report);
    };
  }
  hooks.on_bound = [&](Amount bound) {
    solve.PublishBound(bound);
    StopIfWithinGap(spec, solve);
  };
  hooks.on_solution = [&, first = true](const Solution& solution) mutable {
    solve.Publish(solution);
    StopIfWithinGap(spec, solve);
    if (std::exchange(first, false) && context.on_first_answer) {
      context.on_first_answer(Clock::now() - solve.arrival());
    }
    // Rounded weights may hide that from the search.
    if (!objective.weights().exact() && spec.good_enough &&
        static_cast<double>(solution.figure) <= *spec.good_enough) {
      solve.Stop(StopReason::kTargetReached);
    }
    // Once the job has been asked to finish, a late improvement does not call that back.
    if (spec.no_improvement_time && Clock::now() < patience_end.value_or(search_end)) {
      patience_end = std::min(search_end, After(Clock::now(), *spec.no_improvement_time));
      job.FinishAt(*patience_end);
    }
  };
  absl::StatusOr<SearchOutcome> searched = SearchWithAlternatives(spec, hooks, job, report);
  if (!searched.ok()) return Unanswered(searched.status(), solve);
  SearchOutcome outcome = *std::move(searched);

  StopReason timed = end < limit ? StopReason::kDeadline : StopReason::kTimeLimit;
  if (patience_end.value_or(search_end) < search_end) timed = StopReason::kNoImprovement;
  report.reason = ReasonOf(outcome.end, solve.requested_stop().value_or(timed));
  AddNotes(outcome, spec, context, report);
  AddSearchFigures(outcome, objective, report);
  report.work = solve.work();
  // The rest of the report needs a third of the time that was set aside for it.
  const Deadline recounted = Deadline(end).Earlier((end - search_end) / 3);
  const Recount::Effort recounting =
      RecountEffort(instance.sampling, allowed, for_counting, recounted);
  DescribeSolution(instance, std::move(outcome), recounting, explaining, meter, report);
  AddNotesOnEstimates(PromisedFigure(spec, report.reason), report);
  return report;
}

}  // namespace k2ga

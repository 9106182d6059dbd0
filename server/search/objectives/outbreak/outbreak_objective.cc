#include "server/search/objectives/outbreak/outbreak_objective.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "server/graph/components.h"
#include "server/search/objectives/outbreak/recount.h"
#include "server/search/objectives/outbreak/samples/sample_counter.h"
#include "server/search/schedule/schedule.h"

namespace k2ga {
namespace {

// The tally of one value. It is a power of two, so that whole tallies are held exactly.
Amount TallyUnit(const Percolation& percolation) {
  constexpr int kValueBits = 59;
  return percolation.most() > 0 ? std::ldexp(1.0L, std::ilogb(percolation.most()) - kValueBits) : 1;
}

Objective::Traits TraitsFor(const Percolation& percolation, Objective::Traits simpler) {
  const Spread& spread = percolation.spread();
  return {.subject = "the mean is about",
          .degree = spread.kind == Spread::Kind::kPairs ? 2 : 1,
          .links = simpler.links,
          .never_removed = simpler.never_removed,
          .unit = percolation.scale() * TallyUnit(percolation),
          // Sums of weights are rounded, which is too little to report and too much for a proof.
          .estimated = !percolation.draw().certain() || spread.weights.given()};
}

// A value has 59 bits for the whole tally, so a giant weight leaves too few for the usual ones.
absl::Status CheckRangeOfWeights(const Spread& spread) {
  std::vector<double> weights;
  std::ranges::copy_if(spread.weights.amounts(), std::back_inserter(weights),
                       [](double weight) { return weight > 0; });
  if (weights.empty()) return absl::OkStatus();
  const auto median = weights.begin() + (std::ssize(weights) - 1) / 2;
  std::ranges::nth_element(weights, median);
  const double most = std::ranges::max(weights);
  const double allowed = spread.kind == Spread::Kind::kPairs ? 1e7 : 1e12;
  if (most <= allowed * *median) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrFormat(
      "the largest weight is %g and the median %g; with a probability, the search cannot tell "
      "answers apart beyond a ratio of %g. Lower the largest weights",
      most, *median, allowed));
}

}  // namespace

Work Sampling::WorkWithin(Seconds time_limit) const {
  const double timed = time_limit / Schedule::UsualTime(1);
  if (!work_limit) return static_cast<Work>(timed);
  // A work limit is for all threads, and two is a usual number. One that is far more than any
  // machine does in the time will not end the solve.
  constexpr double kFastest = 3;
  return static_cast<Work>(std::min(static_cast<double>(*work_limit) / 2, kFastest * timed));
}

OutbreakObjective::OutbreakObjective(std::shared_ptr<const Percolation> percolation,
                                     std::shared_ptr<const Objective> simpler, Sampling sampling)
    : Objective(simpler->graph(), TraitsFor(*percolation, simpler->traits())),
      percolation_(std::move(percolation)),
      simpler_(std::move(simpler)),
      sampling_(sampling),
      sample_work_(percolation_->sample_work() +
                   (sampling.along_orders ? percolation_->choice_count() : 0)) {}

Target OutbreakObjective::SimplerTarget(Value value) const {
  const Spread& spread = percolation_->spread();
  if (spread.kind != Spread::Kind::kFromAnyone) return simpler_->TargetOf(FigureOf(value));
  // The pairs that give this outbreak if all nodes weigh the same.
  const std::span<const double> weights = spread.weights.amounts();
  const Amount each = weights.empty() ? 1
                                      : std::reduce(weights.begin(), weights.end()) /
                                            static_cast<Amount>(weights.size());
  return simpler_->TargetOf(
      std::max<Amount>(0, (FigureOf(value) - each) * each * spread.population / 2));
}

absl::Status OutbreakObjective::Prepare(Seconds time_limit, Deadline /*deadline*/,
                                        Executor& /*executor*/) {
  if (absl::Status status = CheckRangeOfWeights(percolation_->spread()); !status.ok())
    return status;
  // A count takes a hundredth of the solve, from a millisecond to a third of a second.
  constexpr Work kCounts = 100;
  constexpr Work kLeastWork = 200'000;
  constexpr Work kMostWork = 60'000'000;
  const Work work = std::clamp(sampling_.WorkWithin(time_limit) / kCounts, kLeastWork, kMostWork);
  if (percolation_->draw().certain()) return absl::OkStatus();
  samples_ = std::clamp(work / sample_work_, kFewestSamples, kMostSamples);
  return absl::OkStatus();
}

std::vector<RunningMean> OutbreakObjective::Along(std::span<const NodeId> order, size_t shortest,
                                                  Meter& meter) const {
  std::vector<NodeId> all = gone_;
  all.insert(all.end(), order.begin(), order.end());
  SampleCounter counter(*percolation_);
  counter.SetOrder(all, gone_.size() + shortest, meter);
  std::vector<RunningMean> tallies(1 + order.size() - shortest);
  const uint64_t first = FirstSeed(sampling_.seed, SampleSet::kCommon);
  for (int64_t i = 0; i < samples_; ++i) counter.Count(first + i, tallies, meter);
  counter.AllowForTheUnseen(tallies, meter);
  return tallies;
}

Value OutbreakObjective::ValueOf(const RunningMean& tallies) const {
  constexpr Amount kErrors = 4;
  const Amount tally =
      tallies.mean() + (sampling_.cautious ? kErrors * tallies.standard_error() : 0);
  return static_cast<Value>(
      std::ceil(std::min<Amount>(tally, percolation_->most()) / TallyUnit(*percolation_)));
}

void OutbreakObjective::RestoreUnreachable(std::vector<NodeId>& choices, Meter& meter) const {
  if (!percolation_->sourced()) return;
  std::vector<NodeId> all = gone_;
  all.insert(all.end(), choices.begin(), choices.end());
  const Components left = FindComponents(graph(), all, meter);
  // The last node is the super-source.
  const auto is_reached = [&](NodeId node) { return left.of_node[node] == left.of_node.back(); };
  std::erase_if(choices, [&](NodeId choice) {
    return std::ranges::none_of(graph().Neighbours(choice), is_reached);
  });
}

Value OutbreakObjective::Count(std::span<const NodeId> removed, Meter& meter) const {
  return ValueOf(Along(removed, removed.size(), meter)[0]);
}

Value OutbreakObjective::Floor(const Problem& problem, Meter& meter) const {
  return traits().estimated && problem.budget() != nullptr ? -1 : Objective::Floor(problem, meter);
}

Solution OutbreakObjective::Appraise(const Problem& /*problem*/, std::vector<NodeId> nodes,
                                     std::optional<Value> /*known*/,
                                     std::optional<Amount> /*worst*/, Meter& meter) const {
  RestoreUnreachable(nodes, meter);
  const RunningMean tallies = Along(nodes, nodes.size(), meter)[0];
  const Estimate estimate = percolation_->EstimateOf(tallies);
  return {.nodes = std::move(nodes),
          .value = ValueOf(tallies),
          .figure = estimate.mean,
          .estimate = estimate};
}

std::optional<std::vector<Amount>> OutbreakObjective::Impacts(std::span<const NodeId> removed,
                                                              Executor& executor) const {
  std::vector<Amount> impacts;
  for (const Estimate& impact :
       Recount(*percolation_, {sampling_.seed, count_work()}, executor).Impacts(removed))
    impacts.push_back(impact.mean);
  return impacts;
}

Curve OutbreakObjective::Trace(std::span<const NodeId> order, Value /*end*/, Meter& meter) const {
  Curve curve;
  for (const RunningMean& tallies : Along(order, 0, meter)) {
    meter.Spend(10);
    const Estimate estimate = percolation_->EstimateOf(tallies);
    curve.values.push_back(ValueOf(tallies));
    curve.figures.push_back(estimate.mean);
    curve.errors.push_back(estimate.standard_error);
  }
  curve.samples = samples_;
  return curve;
}

Problem OutbreakObjective::Without(const Problem& problem, std::span<const NodeId> nodes,
                                   Meter& /*meter*/) const {
  const auto rest = std::make_shared<OutbreakObjective>(*this);
  rest->gone_.insert(rest->gone_.end(), nodes.begin(), nodes.end());
  // A search within an order's is short, and the order is counted again afterwards.
  constexpr int64_t kFewer = 6;
  rest->samples_ = std::max(samples_ / kFewer, std::min(samples_, kFewestSamples));
  rest->sampling_.cautious = false;
  return {rest, problem.costs.Protecting(nodes)};
}

std::optional<Problem> OutbreakObjective::SimplerOrder(const Problem& problem) const {
  // The whole only scales the area, so any will do.
  const Order& order = *problem.order();
  return Problem{simpler_, problem.costs, Order{order.whole, SimplerTarget(order.end.value)}};
}

}  // namespace k2ga

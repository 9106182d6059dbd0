#include "server/search/objectives/outbreak/recount.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "server/problem/by_degree.h"
#include "server/runtime/random.h"
#include "server/search/objectives/outbreak/sample_counter.h"

namespace k2ga {
namespace {

// Removes choices at random until the budget is spent, or a hundred in a row do not fit.
std::vector<NodeId> ChooseAtRandom(std::span<const NodeId> removable, const Costs& costs,
                                   Cost budget, Random random, Meter& meter) {
  constexpr int kMostMisses = 100;
  if (budget >= costs.total()) return {removable.begin(), removable.end()};
  std::vector<NodeId> chosen;
  absl::flat_hash_set<NodeId> drawn;
  for (int misses = 0; misses < kMostMisses && budget > 0 && drawn.size() < removable.size();) {
    meter.Spend(6);
    const NodeId choice = random.Pick(removable);
    if (!drawn.insert(choice).second) continue;
    misses = costs.Of(choice) > budget ? misses + 1 : 0;
    if (misses > 0) continue;
    budget -= costs.Of(choice);
    chosen.push_back(choice);
  }
  return chosen;
}

}  // namespace

Recount::Effort Recount::Effort::Part(double share) const {
  return {seed, static_cast<Work>(share * static_cast<double>(work)), deadline.Part(share),
          most_samples, set};
}

std::vector<RunningMean> Recount::Observe(size_t count, bool varies,
                                          const std::function<Observer(Meter&)>& make) const {
  // After a stop each thread goes on for a fiftieth of a second, so that the result is worth
  // having.
  constexpr Work kAfterStop = 4'000'000;
  constexpr Work kCheckInterval = 30'000;
  const int64_t most = percolation_.draw().certain() && !varies ? 1 : effort_.most_samples;
  const uint64_t first = FirstSeed(effort_.seed, effort_.set);
  const int threads = executor_.threads();
  std::vector<std::vector<RunningMean>> lanes(threads);
  RunOnEachThread(executor_, [&](int lane) {
    if (lane >= most) return;
    SerialExecutor here(executor_);
    Meter meter = Meter::Essential(here);
    const Observer observe = make(meter);
    lanes[lane].resize(count);
    Work next_check = kCheckInterval;
    for (int64_t sample = lane; sample < most; sample += threads) {
      if (sample >= kFewestSamples && meter.spent() >= next_check) {
        if (meter.spent() >= effort_.work || effort_.deadline.Passed()) break;
        if (meter.spent() >= kAfterStop && here.Yield() != Demand::kContinue) break;
        next_check = meter.spent() + kCheckInterval;
      }
      observe(first + sample, lanes[lane]);
    }
  });
  for (const std::vector<RunningMean>& lane : std::span(lanes).subspan(1)) {
    for (size_t i = 0; i < lane.size(); ++i) lanes[0][i].Merge(lane[i]);
  }
  return std::move(lanes[0]);
}

std::vector<Estimate> Recount::AlongOrder(std::span<const NodeId> order, size_t count,
                                          auto method) const {
  const auto make = [&](Meter& meter) -> Observer {
    SampleCounter counter(percolation_);
    counter.SetOrder(order, 0, meter);
    return [&, counter = std::move(counter)](uint64_t seed, std::span<RunningMean> sums) mutable {
      (counter.*method)(seed, sums, meter);
    };
  };
  std::vector<Estimate> estimates;
  for (const RunningMean& each : Observe(count, /*varies=*/false, make))
    estimates.push_back(percolation_.EstimateOf(each));
  return estimates;
}

Outlook Recount::OutlookOf(
    std::string_view name, bool varies,
    const std::function<std::vector<NodeId>(uint64_t, Meter&)>& choose) const {
  const std::vector<RunningMean> means = Observe(2, varies, [&](Meter& meter) -> Observer {
    return [&, counter = SampleCounter(percolation_), chosen = false](
               uint64_t seed, std::span<RunningMean> sums) mutable {
      if (!std::exchange(chosen, !varies)) {
        const std::vector<NodeId> removed = choose(seed, meter);
        counter.SetOrder(removed, removed.size(), meter);
      }
      sums[1].Add(counter.Count(seed, sums.first(1), meter));
    };
  });
  const RunningMean& large = means[1];
  // What was never seen, or always, may still happen once in so many samples.
  const Amount least = percolation_.draw().certain() ? 0 : 1 / static_cast<Amount>(large.count());
  const Amount error = large.standard_error() > 0 ? large.standard_error() : least;
  return {name,
          percolation_.EstimateOf(means[0]),
          {static_cast<double>(large.mean()), static_cast<double>(error), large.count()}};
}

Comparison Recount::Compare(std::span<const NodeId> removed, const Graph& searched,
                            const Costs& costs, std::optional<Cost> budget) const {
  // The removal itself gets half of the effort, and the others share the rest.
  constexpr double kOwnShare = 0.5;
  const auto fixed = [](const Recount& part, std::string_view name, std::span<const NodeId> nodes) {
    return part.OutlookOf(name, /*varies=*/false, [&](uint64_t /*seed*/, Meter& /*meter*/) {
      return std::vector<NodeId>(nodes.begin(), nodes.end());
    });
  };
  Comparison comparison{.after = fixed(Part(kOwnShare), "", removed)};
  const bool links = percolation_.spread().links;
  int left = budget ? (links ? 3 : 4) : 1;
  const Work each = static_cast<Work>((1 - kOwnShare) * static_cast<double>(effort_.work)) / left;
  const auto next_part = [&] {
    Effort part = effort_.Part(1.0 / left--);
    part.work = each;
    return Recount(percolation_, part, executor_);
  };
  comparison.before = removed.empty() ? comparison.after : fixed(next_part(), "", {});
  Meter meter = Meter::Essential(executor_);
  // Where a baseline takes under a millisecond it is counted even if the time is up.
  constexpr Work kQuick = 20'000;
  const auto in_time = [&] {
    return budget && (searched.traversal_work() < kQuick || !effort_.deadline.Passed());
  };
  const auto add_by = [&](std::string_view name, std::vector<NodeId> order) {
    costs.KeepAffordable(order, *budget);
    comparison.baselines.push_back(fixed(next_part(), name, order));
  };
  if (in_time()) add_by("degree", OrderByDegree(searched, costs, links, meter));
  if (in_time() && !links) add_by("adaptive degree", OrderByAdaptiveDegree(searched, costs, meter));
  if (in_time()) {
    const std::vector<NodeId> removable = costs.Removable();
    comparison.baselines.push_back(
        next_part().OutlookOf("random", /*varies=*/true, [&](uint64_t seed, Meter& own) {
          return ChooseAtRandom(removable, costs, *budget, Random(Random(seed).Next()), own);
        }));
  }
  comparison.cut_short =
      budget && (comparison.baselines.empty() || comparison.baselines.back().name != "random");
  return comparison;
}

std::vector<Estimate> Recount::Impacts(std::span<const NodeId> removed) const {
  if (removed.empty()) return {};
  return AlongOrder(removed, removed.size(), &SampleCounter::CountImpacts);
}

std::vector<Estimate> Recount::Along(std::span<const NodeId> order) const {
  return AlongOrder(order, order.size() + 1, &SampleCounter::Count);
}

}  // namespace k2ga

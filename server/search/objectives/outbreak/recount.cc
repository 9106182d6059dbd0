#include "server/search/objectives/outbreak/recount.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "server/runtime/random.h"
#include "server/search/objectives/outbreak/samples/sample_counter.h"
#include "server/search/objectives/outbreak/usual_orders.h"
#include "server/search/schedule/schedule.h"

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

// What was never seen, or always, may still happen once in so many samples, unless it is `exact`.
Estimate ChanceOf(const RunningMean& seen, bool exact) {
  const Amount error =
      seen.unanimous() && !exact ? 1 / static_cast<Amount>(seen.count()) : seen.standard_error();
  return {static_cast<double>(seen.mean()), static_cast<double>(error), seen.count()};
}

}  // namespace

Recount::Effort Recount::Effort::Part(double share) const {
  return {seed,
          work == kUnlimitedWork ? work : static_cast<Work>(share * static_cast<double>(work)),
          deadline.Part(share), most_samples, set};
}

std::vector<RunningMean> Recount::Observe(size_t count, bool varies, Work own_work,
                                          const std::function<Observer(Meter&)>& make) const {
  // After a stop each thread goes on for a fiftieth of a second, so that the result is worth
  // having.
  constexpr Work kAfterStop = 4'000'000;
  constexpr Work kCheckInterval = 30'000;
  const int threads = executor_.threads();
  int64_t most = percolation_.draw().certain() && !varies ? 1 : effort_.most_samples;
  Work least_work = 0;
  // A local draw takes as long as its outbreak is large. A count that ran until its time was up
  // would mostly end on a large one, and so be too high. So its samples are settled beforehand, for
  // half the effort, and it is ended early only if they take several times as long.
  if (percolation_.draw().local() && effort_.work != kUnlimitedWork) {
    const Work each = percolation_.sample_work() + own_work;
    most = std::clamp(effort_.work / 2 * threads / each, std::min(most, kFewestSamples), most);
    least_work = 2 * effort_.work + 4 * percolation_.graph().traversal_work();
  }
  const uint64_t first = FirstSeed(effort_.seed, effort_.set);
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
        const bool due = meter.spent() >= effort_.work || effort_.deadline.Passed();
        const bool stopped = meter.spent() >= kAfterStop && here.Yield() != Demand::kContinue;
        if ((due || stopped) && meter.spent() >= least_work) break;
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

// The tallies are of the last prefixes of the order.
void Recount::AllowForTheUnseen(std::span<const NodeId> order,
                                std::span<RunningMean> tallies) const {
  if (std::ranges::none_of(tallies, &RunningMean::unanimous)) return;
  Meter meter = Meter::Essential(executor_);
  SampleCounter counter(percolation_);
  counter.SetOrder(order, order.size() + 1 - tallies.size(), meter);
  counter.AllowForTheUnseen(tallies, meter);
}

std::vector<Estimate> Recount::EstimatesOf(std::span<const RunningMean> tallies) const {
  std::vector<Estimate> estimates;
  for (const RunningMean& each : tallies) estimates.push_back(percolation_.EstimateOf(each));
  return estimates;
}

Outlook Recount::OutlookOf(std::string_view name, std::span<const NodeId> removed) const {
  std::vector<RunningMean> means = Observe(2, /*varies=*/false, 0, [&](Meter& meter) -> Observer {
    SampleCounter counter(percolation_);
    counter.SetOrder(removed, removed.size(), meter);
    return [&, counter = std::move(counter)](uint64_t seed, std::span<RunningMean> sums) mutable {
      sums[1].Add(counter.Count(seed, sums.first(1), meter));
    };
  });
  AllowForTheUnseen(removed, std::span(means).first(1));
  return {name, percolation_.EstimateOf(means[0]), ChanceOf(means[1], means[0].unanimous())};
}

Outlook Recount::OutlookAtRandom(const Costs& costs, Cost budget) const {
  const std::vector<NodeId> removable = costs.Removable();
  if (budget == 0 || budget >= costs.total()) {
    std::vector<NodeId> all = removable;
    costs.KeepAffordable(all, budget);
    return OutlookOf("random", all);
  }
  const auto choosing = static_cast<Work>(8 * std::min(static_cast<double>(budget) / costs.mean(),
                                                       static_cast<double>(removable.size())));
  std::vector<RunningMean> means =
      Observe(2, /*varies=*/true, choosing, [&](Meter& meter) -> Observer {
        return [&, counter = SampleCounter(percolation_)](uint64_t seed,
                                                          std::span<RunningMean> sums) mutable {
          const std::vector<NodeId> removed =
              ChooseAtRandom(removable, costs, budget, Random(Random(seed).Next()), meter);
          counter.SetOrder(removed, removed.size(), meter);
          sums[1].Add(counter.Count(seed, sums.first(1), meter));
        };
      });
  if (means[0].unanimous())
    means[0].SetError(percolation_.most() / static_cast<double>(means[0].count()));
  return {"random", percolation_.EstimateOf(means[0]), ChanceOf(means[1], /*exact=*/false)};
}

Comparison Recount::Compare(std::span<const NodeId> removed, const Graph& searched,
                            const Costs& costs, std::optional<Cost> budget) const {
  // The removal itself gets half of the effort, and the others share the rest.
  constexpr double kOwnShare = 0.5;
  Comparison comparison{.after = Part(kOwnShare).OutlookOf("", removed)};
  const std::vector<UsualOrder> orders = UsualOrders(percolation_, searched, costs);
  int64_t left = budget ? std::ssize(orders) + 2 : 1;
  const Work each = effort_.Part((1 - kOwnShare) / static_cast<double>(left)).work;
  const auto next_part = [&] {
    Effort part = effort_.Part(1 / static_cast<double>(left--));
    part.work = each;
    return Recount(percolation_, part, executor_);
  };
  comparison.before = removed.empty() ? comparison.after : next_part().OutlookOf("", {});
  if (!budget) return comparison;
  // Where a baseline takes under a millisecond it is counted even if the time is up.
  constexpr Work kQuick = 20'000;
  // Elsewhere it is begun only if there is time for its order, which takes about so many passes.
  constexpr double kPasses = 3;
  const Deadline latest = effort_.deadline.Earlier(
      Schedule::UsualTime(kPasses * static_cast<double>(searched.traversal_work())));
  const auto out_of_time = [&] {
    return comparison.cut_short = searched.traversal_work() > kQuick && latest.Passed();
  };
  Meter meter = Meter::Essential(executor_);
  for (const auto& [name, make] : orders) {
    if (out_of_time()) return comparison;
    std::vector<NodeId> order = make(meter);
    costs.KeepAffordable(order, *budget);
    comparison.baselines.push_back(next_part().OutlookOf(name, order));
  }
  if (!out_of_time()) comparison.baselines.push_back(next_part().OutlookAtRandom(costs, *budget));
  return comparison;
}

std::vector<RunningMean> Recount::AlongOrder(std::span<const NodeId> order, size_t count,
                                             auto method) const {
  return Observe(count, /*varies=*/false, 4 * std::ssize(order), [&](Meter& meter) -> Observer {
    SampleCounter counter(percolation_);
    counter.SetOrder(order, 0, meter);
    return [&, counter = std::move(counter)](uint64_t seed, std::span<RunningMean> sums) mutable {
      (counter.*method)(seed, sums, meter);
    };
  });
}

std::vector<Estimate> Recount::Impacts(std::span<const NodeId> removed) const {
  if (removed.empty()) return {};
  std::vector<RunningMean> impacts =
      AlongOrder(removed, removed.size(), &SampleCounter::CountImpacts);
  // Samples that all agree do not make an impact exact. Any may be as large as the largest, or if
  // no sample has shown one, as what chance adds with nothing removed.
  RunningMean largest = std::ranges::max(impacts, {}, &RunningMean::mean);
  if (largest.mean() == 0) AllowForTheUnseen({}, {&largest, 1});
  for (RunningMean& impact : impacts) {
    const Amount unseen = largest.mean() / static_cast<Amount>(impact.count());
    if (impact.unanimous())
      impact.SetError(largest.mean() == 0 ? largest.standard_error() : unseen);
  }
  return EstimatesOf(impacts);
}

std::vector<Estimate> Recount::Along(std::span<const NodeId> order) const {
  std::vector<RunningMean> tallies = AlongOrder(order, order.size() + 1, &SampleCounter::Count);
  AllowForTheUnseen(order, tallies);
  return EstimatesOf(tallies);
}

}  // namespace k2ga

#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "server/problem/costs.h"
#include "server/search/objectives/outbreak/samples/percolation.h"
#include "server/search/schedule/deadline.h"

namespace k2ga {

// Of any estimate, unless a caller names a number. The most bring a small graph's error to about a
// thousandth.
inline constexpr int64_t kFewestSamples = 4;
inline constexpr int64_t kMostSamples = 200'000;

// What one removal leaves.
struct Outlook {
  std::string_view name;  // Of a usual way to choose.
  Estimate figure;
  Estimate large;  // The chance of a large outbreak.
};

// A removal beside doing nothing, and beside the usual ways to spend as much.
struct Comparison {
  Outlook before;
  Outlook after;
  std::vector<Outlook> baselines;
  bool cut_short = false;  // Whether there was no time for some of those.
};

// Counts on samples that no search has seen, on all threads. Each estimate has a few
// samples whatever the time. Throws Interrupted only if it is abandoned.
class Recount {
 public:
  struct Effort {
    uint64_t seed = 0;
    Work work = 0;  // For each thread.
    Deadline deadline;
    int64_t most_samples = kMostSamples;
    SampleSet set = SampleSet::kFresh;

    // A share of the work, and of the time that is left now.
    [[nodiscard]] Effort Part(double share) const;
  };

  // Each of the functions below takes the whole effort.
  Recount(const Percolation& percolation, Effort effort, Executor& executor)
      : percolation_(percolation), effort_(effort), executor_(executor) {}

  // `searched` is the graph whose nodes are the choices. The baselines spend `budget`, if given.
  [[nodiscard]] Comparison Compare(std::span<const NodeId> removed, const Graph& searched,
                                   const Costs& costs, std::optional<Cost> budget) const;
  // For each removed choice, how much higher the mean would be if it alone were put back.
  [[nodiscard]] std::vector<Estimate> Impacts(std::span<const NodeId> removed) const;
  // The figure with nothing removed, and after each removal of the order.
  [[nodiscard]] std::vector<Estimate> Along(std::span<const NodeId> order) const;

 private:
  // Adds one sample, by its seed, to each of some means.
  using Observer = std::function<void(uint64_t, std::span<RunningMean>)>;

  // `make` gives a thread its own observer, which takes `own_work` beside the sample's. Where every
  // sample is the same, only one that `varies` is called more than once.
  [[nodiscard]] std::vector<RunningMean> Observe(size_t count, bool varies, Work own_work,
                                                 const std::function<Observer(Meter&)>& make) const;
  [[nodiscard]] Outlook OutlookOf(std::string_view name, std::span<const NodeId> removed) const;
  // With another random removal in each sample.
  [[nodiscard]] Outlook OutlookAtRandom(const Costs& costs, Cost budget) const;
  // The `count` means that a method of SampleCounter adds to.
  [[nodiscard]] std::vector<RunningMean> AlongOrder(std::span<const NodeId> order, size_t count,
                                                    auto method) const;
  void AllowForTheUnseen(std::span<const NodeId> order, std::span<RunningMean> tallies) const;
  [[nodiscard]] std::vector<Estimate> EstimatesOf(std::span<const RunningMean> tallies) const;
  [[nodiscard]] Recount Part(double share) const {
    return {percolation_, effort_.Part(share), executor_};
  }

  const Percolation& percolation_;
  const Effort effort_;
  Executor& executor_;
};

}  // namespace k2ga

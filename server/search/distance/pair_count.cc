#include "server/search/distance/pair_count.h"

#include <absl/strings/str_format.h>

#include <atomic>
#include <cmath>
#include <tuple>

#include "server/runtime/random.h"

namespace k2ga {

std::span<const NodeId> PairCount::Batch(int64_t number) const {
  const std::span<const NodeId> rest = std::span(order_).subspan(number * NearPairs::kBatch);
  return rest.first(std::min<size_t>(rest.size(), NearPairs::kBatch));
}

PairTally PairCount::Count(std::span<const NodeId> removed, bool essential,
                           Executor& executor) const {
  std::atomic<int64_t> next = 0;
  std::atomic<Value> ordered = 0;
  std::atomic<Work> work = 0;
  RunOnEachThread(executor, [&](int /*lane*/) {
    if (next >= batches()) return;
    Meter meter = essential ? Meter::Essential(executor) : Meter(executor);
    NearPairs pairs(graph_, distance_);
    pairs.Reset(removed);
    for (int64_t batch = next++; batch < batches(); batch = next++)
      ordered += pairs.CountFrom(Batch(batch), meter);
    work += meter.spent();
  });
  return {ordered / 2, work};
}

absl::Status PairCount::CheckFits(Seconds time, int threads, Meter& meter) const {
  constexpr double kWorkPerSecond = 2e8;
  constexpr double kAlwaysAllowed = 1e8;
  constexpr int64_t kSamples = 64;
  constexpr Work kSampleWork = 10'000'000;
  NearPairs pairs(graph_, distance_);
  Random random(0);
  const Work start = meter.spent();
  int64_t sampled = 0;
  for (; sampled < std::min(kSamples, batches()) && meter.spent() - start < kSampleWork; ++sampled)
    std::ignore = pairs.CountFrom(Batch(random.Below(batches())), meter);
  const double work = static_cast<double>(meter.spent() - start) * static_cast<double>(batches()) /
                      static_cast<double>(std::max<int64_t>(1, sampled));
  const double needed = 2 * work / (kWorkPerSecond * threads);
  if (work <= kAlwaysAllowed || needed <= time.count()) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrFormat(
      "one count of the pairs within distance %d of this graph takes about %.2g steps; the limit "
      "for %g s on %d thread%s is %.2g. Lower the distance, or allow a solve %.0f s or more "
      "(--time-limit)",
      distance_, work, time.count(), threads, threads == 1 ? "" : "s",
      std::max(kAlwaysAllowed, work * time.count() / needed), std::ceil(needed)));
}

}  // namespace k2ga

#pragma once

#include <absl/status/status.h>

#include <span>
#include <vector>

#include "server/graph/locality.h"
#include "server/search/distance/near_pairs.h"
#include "server/search/stages/terms.h"

namespace k2ga {

// Counts all pairs within a distance, in batches of nodes that are near each other. Immutable.
class PairCount {
 public:
  PairCount(const Graph& graph, int32_t distance, Meter& meter)
      : graph_(graph), distance_(distance), order_(LocalOrder(graph, meter)) {}

  // On all threads. Unless it is `essential`, it throws Interrupted at the time limit.
  [[nodiscard]] PairTally Count(std::span<const NodeId> removed, bool essential,
                                Executor& executor) const;

  // RESOURCE_EXHAUSTED if, going by a sample, a count of the whole graph on so many threads would
  // take more than half of `time`. It goes by work and not by the clock, so it is the same under
  // any load.
  [[nodiscard]] absl::Status CheckFits(Seconds time, int threads, Meter& meter) const;

 private:
  [[nodiscard]] int64_t batches() const {
    return (std::ssize(order_) + NearPairs::kBatch - 1) / NearPairs::kBatch;
  }
  [[nodiscard]] std::span<const NodeId> Batch(int64_t number) const;

  const Graph& graph_;
  int32_t distance_;
  std::vector<NodeId> order_;
};

}  // namespace k2ga

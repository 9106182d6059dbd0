#pragma once

#include <span>
#include <vector>

#include "server/search/objectives/near_pairs/near_pairs.h"

namespace k2ga {

// Counts all pairs within a distance, in batches of nodes that are near each other. A sample
// decides whether a batch is searched in bits, or node by node where the searches would hardly
// overlap.
class PairCount {
 public:
  PairCount(const Objective& objective, int32_t distance, Meter& meter);

  // About the work of counting the whole graph, by the sample.
  [[nodiscard]] double steps() const { return steps_; }

  // On all threads of the meter's executor. Only a short count can be essential.
  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const;

 private:
  [[nodiscard]] int64_t batches() const {
    return (std::ssize(order_) + NearPairs::kBatch - 1) / NearPairs::kBatch;
  }
  [[nodiscard]] std::span<const NodeId> Batch(int64_t number) const;

  const Objective& objective_;
  int32_t distance_;
  std::vector<NodeId> order_;
  bool in_bits_ = true;
  double steps_ = 0;
};

}  // namespace k2ga

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "server/runtime/meter.h"

namespace k2ga {

struct KnapsackItem {
  int64_t weight;  // Positive.
  int64_t profit;  // Positive.
};

// Which items to take for the most profit within a capacity that is not negative. The best items
// for their weight are taken, the worst are left, and the 64 in between are settled exactly unless
// they have thousands of different sums.
[[nodiscard]] std::vector<bool> SolveKnapsack(std::span<const KnapsackItem> items, int64_t capacity,
                                              Meter& meter);

}  // namespace k2ga

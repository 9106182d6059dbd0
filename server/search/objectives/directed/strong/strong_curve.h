#pragma once

#include "server/problem/weights.h"
#include "server/search/objectives/directed/weighing.h"

namespace k2ga {

// The strong components before an order's first removal, and after each.
struct StrongCurve {
  // It takes a few passes over the graph where
  // there is one large component, and in the mean O((n + m) log n) at most.
  StrongCurve(const Digraph& arrows, const Weighing& weighing, std::span<const NodeId> order,
              Meter& meter);

  std::vector<Amount> pairs;
  std::vector<Amount> heaviest;
};

}  // namespace k2ga

#pragma once

#include <algorithm>
#include <span>

#include "server/graph/min_cut.h"

namespace k2ga {

// A capacity for an energy that is given in prices of a mean node.
[[nodiscard]] inline MinCut::Capacity CapacityOf(double prices) {
  constexpr double kUnit = 1 << 20;  // Capacities are integers; this makes their rounding tiny.
  constexpr double kMost = 1e10;     // Keeps sums of capacities from overflowing.
  return static_cast<MinCut::Capacity>(std::clamp(prices * kUnit, -kMost, kMost));
}

// Adds a net that saves `inside` if all `pins` end on the source's side, and `outside` if all end
// on the sink's (after Lawler, 1973). Neither is negative.
inline void AddNetSavings(MinCut& network, std::span<const int32_t> pins, MinCut::Capacity inside,
                          MinCut::Capacity outside) {
  if (pins.size() == 1) return network.AddSupply(pins[0], inside - outside);
  const MinCut::Capacity both = std::min(inside, outside);
  if (pins.size() == 2) {
    network.AddSupply(pins[0], inside - both);
    network.AddSupply(pins[1], both - outside);
    return network.AddArcs(pins[0], pins[1], inside + outside - both, both);
  }
  // Node `all` is on the source's side if all the pins are, and node `any` if any pin is.
  const int32_t all = inside > 0 ? network.AddNode() : -1;
  const int32_t any = outside > 0 ? network.AddNode() : -1;
  if (inside > 0) network.AddSupply(all, inside - both);
  if (outside > 0) network.AddSupply(any, both - outside);
  if (both > 0) network.AddArcs(any, all, both, 0);
  for (const int32_t pin : pins) {
    if (inside > 0) network.AddArcs(all, pin, MinCut::kInfinite, 0);
    if (outside > 0) network.AddArcs(pin, any, MinCut::kInfinite, 0);
  }
}

}  // namespace k2ga

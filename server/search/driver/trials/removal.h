#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "server/problem/costs.h"
#include "server/problem/estimate.h"

namespace k2ga {

struct Curve;

// Nodes to remove, as the operators pass them on.
struct Removal {
  static constexpr Value kNone = std::numeric_limits<Value>::max();

  std::vector<NodeId> nodes;
  Value value = kNone;  // What the Constraint leaves to be minimised; kNone if they break it.
  Value tally = 0;      // The exact count of what they leave. Less is better.
  std::shared_ptr<const Curve> curve;  // Of an order.
  std::optional<Estimate> estimate;    // Where the tally is a mean over samples.

  [[nodiscard]] bool found() const { return value != kNone; }
};

// |a - (a and b)| for two sorted node lists: the term of the paper's equation 12.
[[nodiscard]] inline int64_t Difference(const Removal& a, const Removal& b) {
  auto other = b.nodes.begin();
  return std::ranges::count_if(a.nodes, [&](NodeId node) {
    while (other != b.nodes.end() && *other < node) ++other;
    return other == b.nodes.end() || *other != node;
  });
}

// A removal has a tally and a cost. One of the two is held down, and the other is minimised.
struct Constraint {
  // The cost may be this at most, and the tally is minimised...
  Cost budget = 0;
  // ...or, if this is set, the tally may be this at most, and the cost is minimised.
  std::optional<Value> limit;

  // The one that is minimised first, and then the one that is held down.
  template <typename Number>
  [[nodiscard]] std::pair<Number, Number> Sorted(Number tally, Number cost) const {
    return limit ? std::pair(cost, tally) : std::pair(tally, cost);
  }
  // How far the one that is held down is below what it may be; negative if it is above.
  [[nodiscard]] int64_t Slack(Value tally, Cost cost) const {
    return limit ? *limit - tally : budget - cost;
  }
  [[nodiscard]] Value ValueOf(Value tally, Cost cost) const {
    return Slack(tally, cost) < 0 ? Removal::kNone : Sorted(tally, cost).first;
  }
  [[nodiscard]] bool IsOverBudget(Cost cost) const { return !limit && cost > budget; }
  // The most that a removal of at most this value costs, and the most that it leaves.
  [[nodiscard]] Cost MostCost(Value value) const { return limit ? value : budget; }
  [[nodiscard]] Value MostTally(Value value) const { return limit.value_or(value); }
};

}  // namespace k2ga

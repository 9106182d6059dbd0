#pragma once

#include <span>
#include <vector>

#include "server/search/driver/evolution/method.h"

namespace k2ga {

// A bound that is linear in the nodes: no removal leaves a tally below the total less the ceilings
// of its nodes. The best that a budget can do against it is a fractional knapsack.
class Ceilings {
 public:
  // One ceiling and one cost for each node that may be removed. Neither is negative. O(n log n).
  Ceilings(long double total, std::span<const double> ceilings, std::span<const Cost> costs,
           Meter& meter);

  // On the tally, once nodes with the ceiling `taken` have gone, and `budget` is left for those
  // from position `first` of the order on.
  [[nodiscard]] long double Tally(Cost budget, size_t first = 0, long double taken = 0) const;
  // On what the constraint leaves to be minimised.
  [[nodiscard]] Value Bound(const Constraint& constraint) const;

  // The nodes, by falling ceiling for their cost.
  [[nodiscard]] std::span<const NodeId> order() const { return order_; }
  [[nodiscard]] long double CeilingAt(size_t position) const {
    return ceilings_[position + 1] - ceilings_[position];
  }

 private:
  long double total_;  // Less what rounding may have added.
  std::vector<NodeId> order_;
  // Summed up to each position.
  std::vector<long double> ceilings_{0};
  std::vector<Cost> costs_{0};
};

}  // namespace k2ga

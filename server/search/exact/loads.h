#pragma once

#include <span>
#include <vector>

#include "server/search/exact/method.h"

namespace k2ga {

// A bound that is linear in the nodes: no removal leaves a tally below the total less the loads of
// its nodes. The best that a budget can do against it is a fractional knapsack.
class Loads {
 public:
  // One load and one cost for each node that may be removed. Neither is negative. O(n log n).
  Loads(long double total, std::span<const double> loads, std::span<const Cost> costs,
        Meter& meter);

  // On the tally, once nodes with the load `taken` have gone, and `budget` is left for those from
  // position `first` of the order on.
  [[nodiscard]] long double Tally(Cost budget, size_t first = 0, long double taken = 0) const;
  // On the subproblem's value.
  [[nodiscard]] Value Bound(const Subproblem& subproblem) const;

  // The nodes, by falling load for their cost.
  [[nodiscard]] std::span<const NodeId> order() const { return order_; }
  [[nodiscard]] long double LoadAt(size_t position) const {
    return loads_[position + 1] - loads_[position];
  }

 private:
  long double total_;  // Less what rounding may have added.
  std::vector<NodeId> order_;
  // Summed up to each position.
  std::vector<long double> loads_{0};
  std::vector<Cost> costs_{0};
};

}  // namespace k2ga

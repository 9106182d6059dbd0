#include "server/search/exact/loads.h"

#include <numeric>

namespace k2ga {

Loads::Loads(long double total, std::span<const double> loads, std::span<const Cost> costs,
             Meter& meter)
    : order_(loads.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  std::vector<double> rates;
  for (const NodeId node : order_) {
    rates.push_back(costs[node] == 0 ? std::numeric_limits<double>::infinity()
                                     : loads[node] / static_cast<double>(costs[node]));
  }
  std::ranges::sort(order_, {}, [&](NodeId node) {
    meter.Spend(1);
    return std::pair(-rates[node], node);
  });
  for (const NodeId node : order_) {
    loads_.push_back(loads_.back() + loads[node]);
    costs_.push_back(costs_.back() + costs[node]);
  }
  // Where the bound says anything, the loads that it takes off are no more than the total, or for
  // components are small whole numbers.
  total_ = total - 2 * kSumDoubt * std::abs(total) - 1e-15L * loads_.back();
}

long double Loads::Tally(Cost budget, size_t first, long double taken) const {
  const Cost reach = costs_[first] + budget;
  const size_t end = std::ranges::upper_bound(costs_, reach) - costs_.begin() - 1;
  taken += loads_[end] - loads_[first];
  if (end < order_.size())
    taken += LoadAt(end) * (reach - costs_[end]) / (costs_[end + 1] - costs_[end]);
  return total_ - taken;
}

Value Loads::Bound(const Subproblem& subproblem) const {
  if (!subproblem.limit) return RoundedUp(Tally(subproblem.budget));
  // The least budget that might do.
  Cost low = 0;
  for (Cost high = costs_.back(); low < high;) {
    const Cost middle = std::midpoint(low, high);
    if (Tally(middle) > *subproblem.limit) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace k2ga

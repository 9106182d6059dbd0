#include "server/search/objectives/general/ceilings.h"

#include <numeric>

namespace k2ga {

Ceilings::Ceilings(long double total, std::span<const double> ceilings, std::span<const Cost> costs,
                   Meter& meter)
    : order_(ceilings.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  std::vector<double> rates;
  for (const NodeId node : order_) {
    rates.push_back(costs[node] == 0 ? std::numeric_limits<double>::infinity()
                                     : ceilings[node] / static_cast<double>(costs[node]));
  }
  std::ranges::sort(order_, {}, [&](NodeId node) {
    meter.Spend(1);
    return std::pair(-rates[node], node);
  });
  for (const NodeId node : order_) {
    ceilings_.push_back(ceilings_.back() + ceilings[node]);
    costs_.push_back(costs_.back() + costs[node]);
  }
  // Where the bound says anything, the ceilings that it takes off are no more than the total, or
  // for components are small whole numbers.
  total_ = total - 2 * kSumDoubt * std::abs(total) - 1e-15L * ceilings_.back();
}

long double Ceilings::Tally(Cost budget, size_t first, long double taken) const {
  const Cost reach = costs_[first] + budget;
  const size_t end = std::ranges::upper_bound(costs_, reach) - costs_.begin() - 1;
  taken += ceilings_[end] - ceilings_[first];
  if (end < order_.size())
    taken += CeilingAt(end) * (reach - costs_[end]) / (costs_[end + 1] - costs_[end]);
  return total_ - taken;
}

Value Ceilings::Bound(const Constraint& constraint) const {
  if (!constraint.limit) return RoundedUp(Tally(constraint.budget));
  // The least budget that might do.
  Cost low = 0;
  for (Cost high = costs_.back(); low < high;) {
    const Cost middle = std::midpoint(low, high);
    if (Tally(middle) > *constraint.limit) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace k2ga

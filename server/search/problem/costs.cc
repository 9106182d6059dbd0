#include "server/search/problem/costs.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace k2ga {

Costs::Costs(std::span<const double> costs) : costs_(costs.size(), kUnaffordable) {
  long double sum = 0;
  for (const double cost : costs) sum += std::max(cost, 0.0);
  constexpr int kDigits = 15;
  if (sum > 0) scale_ = std::pow(10.0L, kDigits - std::ceil(std::log10(sum)));

  Cost divisor = 0;
  for (size_t node = 0; node < costs.size(); ++node) {
    if (costs[node] == kProtected) continue;
    // A tiny cost must not become free.
    costs_[node] = std::max<Cost>(std::llround(costs[node] * scale_), costs[node] > 0 ? 1 : 0);
    divisor = std::gcd(divisor, costs_[node]);
    ++removable_;
  }
  divisor_ = std::max<Cost>(divisor, 1);
  for (Cost& cost : costs_) {
    if (cost == kUnaffordable) continue;
    cost /= divisor_;
    total_ += cost;
  }
  if (std::ranges::all_of(costs_, [](Cost cost) { return cost == 1; })) costs_ = {};
}

Costs Costs::Select(std::span<const NodeId> nodes, NodeId node_count) const {
  Costs chosen(static_cast<NodeId>(nodes.size()));
  for (const NodeId node : nodes) chosen.costs_.push_back(Of(node));
  chosen.costs_.resize(node_count, kUnaffordable);
  chosen.total_ = Of(nodes);
  return chosen;
}

Costs Costs::Renumbered(std::span<const NodeId> order) const {
  Costs moved = *this;
  for (size_t node = 0; node < costs_.size(); ++node) moved.costs_[node] = costs_[order[node]];
  return moved;
}

Cost Costs::Of(std::span<const NodeId> nodes) const {
  if (uniform()) return std::ssize(nodes);
  Cost sum = 0;
  for (const NodeId node : nodes) sum += costs_[node];
  return sum;
}

double Costs::mean() const { return total_ == 0 ? 1 : static_cast<double>(total_) / removable_; }

Cost Costs::ToBudget(double amount) const {
  const long double scaled = amount * scale_;
  if (scaled >= static_cast<long double>(total_ * divisor_)) return total_;
  return std::llround(scaled) / divisor_;
}

double Costs::ToAmount(Cost cost) const {
  return static_cast<double>(static_cast<long double>(cost * divisor_) / scale_);
}

}  // namespace k2ga

#include "server/problem/costs.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <utility>

namespace k2ga {
namespace {

// How far a double may be from the decimal that it stands for, as a share of it.
constexpr long double kNoise = std::numeric_limits<double>::epsilon();
// Two more digits than the exact ones, for the amounts that need rounding.
constexpr Cost kFiner = 100;

// The whole number that `scaled` stands for, in the finer units, if there is one.
std::optional<Cost> ExactUnits(long double scaled) {
  const Cost nearest = std::llrint(scaled);
  if (std::abs(scaled - nearest) > kNoise * scaled) return std::nullopt;
  return kFiner * nearest;
}

// For each binary exponent that occurs, by how many places to lower the amounts that have it, so
// that none is more than a few hundred times the sum of all lower ones.
std::map<int, int> ShiftsThatCloseGaps(std::span<const double> amounts) {
  constexpr int kWidestGap = 8;
  constexpr int kClosedGap = 2;
  std::map<int, long double> sums;
  for (const double amount : amounts) {
    if (amount > 0) sums[std::ilogb(amount)] += amount;
  }
  std::map<int, int> shifts;
  long double below = 0;
  int shift = 0;
  for (const auto& [exponent, sum] : sums) {
    if (below > 0 && exponent - shift - std::ilogb(below) > kWidestGap)
      shift = exponent - std::ilogb(below) - kClosedGap;
    shifts[exponent] = shift;
    below += std::ldexp(sum, -shift);
  }
  return shifts;
}

}  // namespace

Costs::Costs(std::span<const double> amounts, double budget)
    : node_count_(static_cast<NodeId>(amounts.size())) {
  std::vector<double> affordable(amounts.begin(), amounts.end());
  std::ranges::replace_if(
      affordable, [&](double amount) { return amount > budget * (1 + kNoise); }, kProtected);
  const Rounding rounding = Round(affordable);
  mean_ = MeanWithin(0, kUnaffordable);
  if (rounding == Rounding::kUp) {
    provable_below_ = 0;
    if (std::isinf(budget)) RoundWithoutGaps(affordable);
  }
  if (rounding != Rounding::kNone) amounts_ = std::move(affordable);
  if (std::ranges::all_of(costs_, [](Cost cost) { return cost == 1; })) costs_ = {};
}

Costs::Rounding Costs::Round(std::span<const double> amounts) {
  constexpr int kExactDigits = 15;
  constexpr long double kNegligible = 1e-9;
  long double sum = 0;
  for (const double amount : amounts) sum += std::max(amount, 0.0);
  const long double scale =
      sum > 0 ? std::pow(10.0L, kExactDigits - std::ceil(std::log10(sum))) : 1;
  scale_ = kFiner * scale;

  costs_.assign(amounts.size(), kUnaffordable);
  Rounding worst = Rounding::kNone;
  Cost divisor = 0;
  for (size_t node = 0; node < amounts.size(); ++node) {
    if (amounts[node] == kProtected) continue;
    const long double scaled = amounts[node] * scale;
    const std::optional<Cost> exact = ExactUnits(scaled);
    Cost cost = exact.value_or(0);
    if (!exact) {
      const long double fine = kFiner * scaled * (1 - kNoise);
      cost = static_cast<Cost>(fine);
      const bool down = fine - cost <= kNegligible * fine;
      if (!down) ++cost;
      worst = std::max(worst, down ? Rounding::kDown : Rounding::kUp);
    }
    costs_[node] = cost;
    if (divisor == 0 || cost % divisor != 0) divisor = std::gcd(divisor, cost);
  }
  divisor_ = std::max<Cost>(divisor, 1);
  total_ = 0;
  for (Cost& cost : costs_) {
    if (cost == kUnaffordable) continue;
    cost /= divisor_;
    total_ += cost;
  }
  return worst;
}

// A lowered amount stays above the sum of those that were not, so the order of the removals that
// hold none is untouched.
void Costs::RoundWithoutGaps(std::span<const double> amounts) {
  const std::map<int, int> shifts = ShiftsThatCloseGaps(amounts);
  if (shifts.rbegin()->second == 0) return;
  std::vector<double> closed(amounts.begin(), amounts.end());
  for (double& amount : closed) {
    if (amount > 0) amount = std::ldexp(amount, -shifts.at(std::ilogb(amount)));
  }
  const Rounding rounding = Round(closed);
  Cost least_lowered = kUnaffordable;
  int64_t lowered_less_others = 0;
  for (size_t node = 0; node < closed.size(); ++node) {
    if (closed[node] < amounts[node]) least_lowered = std::min(least_lowered, costs_[node]);
    if (closed[node] > 0) lowered_less_others += closed[node] < amounts[node] ? 1 : -1;
  }
  if (rounding != Rounding::kUp) provable_below_ = least_lowered;
  mean_ = lowered_less_others > 0 ? MeanWithin(least_lowered, kUnaffordable)
                                  : MeanWithin(0, least_lowered);
}

double Costs::MeanWithin(Cost least, Cost most) const {
  Cost sum = 0;
  NodeId count = 0;
  for (const Cost cost : costs_) {
    if (cost < least || cost >= most) continue;
    sum += cost;
    ++count;
  }
  return sum == 0 ? 1 : static_cast<double>(sum) / count;
}

Costs Costs::Select(std::span<const NodeId> nodes, NodeId node_count) const {
  Costs chosen(node_count);
  for (const NodeId node : nodes) chosen.costs_.push_back(Of(node));
  chosen.costs_.resize(node_count, kUnaffordable);
  chosen.total_ = Of(nodes);
  chosen.mean_ = chosen.MeanWithin(0, kUnaffordable);
  return chosen;
}

Costs Costs::Among(std::span<const NodeId> nodes) const {
  Costs among(static_cast<NodeId>(nodes.size()));
  if (uniform()) return among;
  among.total_ = 0;
  among.mean_ = mean_;
  for (const NodeId node : nodes) {
    among.costs_.push_back(Of(node));
    among.total_ += IsProtected(node) ? 0 : Of(node);
  }
  return among;
}

Costs Costs::Renumbered(std::span<const NodeId> order) const {
  Costs moved = *this;
  moved.amounts_ = {};
  for (size_t node = 0; node < costs_.size(); ++node) moved.costs_[node] = costs_[order[node]];
  return moved;
}

Costs Costs::Protecting(std::span<const NodeId> nodes) const {
  Costs fewer = *this;
  fewer.costs_.resize(node_count_, 1);
  for (const NodeId node : nodes) fewer.total_ -= std::exchange(fewer.costs_[node], kUnaffordable);
  return fewer;
}

Costs Costs::Freeing(std::span<const NodeId> nodes) const {
  Costs cheaper = Protecting({});
  for (const NodeId node : nodes) cheaper.total_ -= std::exchange(cheaper.costs_[node], 0);
  return cheaper;
}

std::vector<NodeId> Costs::Removable() const {
  std::vector<NodeId> nodes(node_count_);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::erase_if(nodes, [this](NodeId node) { return IsProtected(node); });
  return nodes;
}

Cost Costs::KeepAffordable(std::vector<NodeId>& nodes, Cost budget) const {
  std::erase_if(nodes, [&](NodeId node) {
    const bool fits = Of(node) <= budget;
    if (fits) budget -= Of(node);
    return !fits;
  });
  return budget;
}

Cost Costs::Of(std::span<const NodeId> nodes) const {
  if (uniform()) return std::ssize(nodes);
  Cost sum = 0;
  for (const NodeId node : nodes) sum += costs_[node];
  return sum;
}

Cost Costs::ToBudget(double amount) const {
  const long double fine = amount * scale_;
  if (fine >= static_cast<long double>(total_ * divisor_)) return total_;
  const Cost units = ExactUnits(fine / kFiner).value_or(static_cast<Cost>(fine * (1 + kNoise)));
  return std::min(total_, units / divisor_);
}

double Costs::AmountOf(std::span<const NodeId> nodes) const {
  if (amounts_.empty()) return AmountOf(Of(nodes));
  long double sum = 0;
  for (const NodeId node : nodes) sum += amounts_[node];
  return static_cast<double>(sum);
}

}  // namespace k2ga

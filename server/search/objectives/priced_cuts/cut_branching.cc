#include "server/search/objectives/priced_cuts/cut_branching.h"

#include <algorithm>
#include <cmath>

namespace k2ga {
namespace {

// Rounded down, which keeps a bound true.
Value PriceOf(Cost cost, double price) {
  return static_cast<Value>(std::min(price * static_cast<double>(cost), 0x1p60));
}

std::vector<int32_t> RemovableArcs(const CutNetwork& network, const Costs& costs, Cost budget) {
  std::vector<int32_t> arcs;
  for (int32_t arc = 0; arc < std::ssize(network.arcs); ++arc) {
    const NodeId choice = network.arcs[arc].choice;
    if (choice != kNoNode && costs.Of(choice) <= budget) arcs.push_back(arc);
  }
  return arcs;
}

}  // namespace

CutBranching::CutBranching(const CutNetwork& network, const Costs& costs, Cost budget, Meter& meter)
    : network_(network),
      costs_(costs),
      cut_(network, meter),
      removable_(RemovableArcs(network, costs, budget)),
      states_(network.arcs.size(), State::kOpen),
      budget_(budget),
      to_beat_(MinCut::kInfinite) {}

Value CutBranching::bound() const {
  if (done_) return to_beat_;
  const auto is_removed = [&](const Decision& made) {
    return states_[made.arc] == State::kRemoved;
  };
  const auto first = std::ranges::find_if(trail_, is_removed);
  return std::min(to_beat_, first == trail_.end() ? bound_ : first->bound);
}

bool CutBranching::Advance(Work work, Meter& meter) {
  for (const Work end = meter.spent() + std::max<Work>(work, 1); !done_ && meter.spent() < end;) {
    const std::optional<int32_t> arc = Bound(meter);
    if (!arc) {
      Backtrack();
      continue;
    }
    trail_.push_back({*arc, bound_, price_});
    states_[*arc] = State::kRemoved;
    budget_ -= CostOf(*arc);
  }
  return done_;
}

void CutBranching::Backtrack() {
  for (; !trail_.empty() && states_[trail_.back().arc] == State::kSpared; trail_.pop_back())
    states_[trail_.back().arc] = State::kOpen;
  done_ = trail_.empty();
  if (done_) return;
  const Decision& last = trail_.back();
  states_[last.arc] = State::kSpared;
  budget_ += CostOf(last.arc);
  bound_ = last.bound;
  price_ = last.price;
}

// The bound is concave in the price. Once there is a cut on either side of its peak, the next price
// is where their lines meet.
std::optional<int32_t> CutBranching::Bound(Meter& meter) {
  const int most_steps = trail_.empty() ? 12 : 4;
  std::optional<Line> over;
  std::optional<Line> under;
  if (price_ == 0) {
    auto sum = static_cast<double>(network_.grain);
    for (const Value balance : network_.balances) sum += std::abs(static_cast<double>(balance));
    price_ = 2 * sum / network_.size() / costs_.mean();
  }
  for (int step = 0; bound_ < to_beat_; ++step) {
    Line line = CutAtPrice(meter);
    const long double reached = line.value + price_ * line.overspend;
    (line.overspend > 0 ? over : under) = std::move(line);
    if (bound_ >= to_beat_) break;
    if (!over) {
      // At no price the bound is the value of a removal, unless that overspends.
      price_ = step < most_steps ? price_ / (2 << step) : 0;
    } else if (!under) {
      if (step >= most_steps) return ChooseArc(*over, {});
      price_ = std::max(price_, 1e-3 / costs_.mean()) * (2 << step);
    } else {
      const long double meeting =
          (under->value - over->value) / (over->overspend - under->overspend);
      const long double peak = over->value + meeting * over->overspend;
      const bool hopeless = !trail_.empty() && peak <= to_beat_ - network_.grain;
      price_ = static_cast<double>(std::max(0.0L, meeting));
      if (hopeless || step >= most_steps || peak - reached < 1) return ChooseArc(*over, *under);
    }
  }
  return std::nullopt;
}

CutBranching::Line CutBranching::CutAtPrice(Meter& meter) {
  for (const int32_t arc : removable_) {
    meter.Spend(3);
    const Value spared = states_[arc] == State::kRemoved ? 0 : MinCut::kInfinite;
    cut_.Narrow(arc, IsOpen(arc) ? PriceOf(CostOf(arc), price_) : spared);
  }
  const Value priced = cut_.Solve(meter);
  Line line{static_cast<long double>(priced), -static_cast<long double>(budget_)};
  // The allowance is for the rounding of the products.
  const long double bound = line.value + price_ * line.overspend * (1 + 1e-15L);
  const auto grains = static_cast<Value>(std::ceil(std::max(0.0L, bound) / network_.grain));
  bound_ = std::max(bound_, grains * network_.grain);
  crossing_.clear();
  long double whole = line.value;
  meter.Spend(std::ssize(removable_));
  for (const int32_t arc : removable_) {
    const Value capacity = cut_.Crossing(arc);
    if (capacity == 0 || !IsOpen(arc)) continue;
    crossing_.emplace_back(capacity, arc);
    const Value price = PriceOf(CostOf(arc), price_);
    if (price >= capacity) continue;
    line.value -= price;
    line.overspend += CostOf(arc);
    line.bought.push_back(arc);
    whole += capacity - price;
  }
  Fill(whole, meter);
  return line;
}

void CutBranching::Fill(long double value, Meter& meter) {
  meter.Spend(20 * std::ssize(crossing_));
  std::ranges::sort(crossing_, {}, [&](const auto& entry) {
    return std::pair(static_cast<double>(CostOf(entry.second)) / static_cast<double>(entry.first),
                     entry.second);
  });
  std::vector<NodeId> choices;
  Cost spare = budget_;
  for (const auto& [capacity, arc] : crossing_) {
    if (CostOf(arc) > spare) continue;
    spare -= CostOf(arc);
    value -= capacity;
    choices.push_back(network_.arcs[arc].choice);
  }
  if (value >= to_beat_) return;
  to_beat_ = static_cast<Value>(value);
  for (const Decision& made : trail_) {
    if (states_[made.arc] == State::kRemoved) choices.push_back(network_.arcs[made.arc].choice);
  }
  best_ = std::move(choices);
}

// The widest for its cost of those that only the dearer cut buys. Sparing it does that cut most
// harm.
int32_t CutBranching::ChooseArc(const Line& over, const Line& under) const {
  return std::ranges::max(over.bought, {}, [&](int32_t arc) {
    const auto width = static_cast<double>(network_.arcs[arc].forward);
    const auto cost = static_cast<double>(CostOf(arc));
    return std::tuple(cost > 0, !std::ranges::binary_search(under.bought, arc),
                      width / std::max(1.0, cost));
  });
}

std::vector<NodeId> CutDownTo(Value limit, const CutNetwork& network, const Costs& costs,
                              Meter& meter) {
  constexpr int kSteps = 10;
  const std::vector<int32_t> removable = RemovableArcs(network, costs, costs.total());
  NetworkCut cut(network, meter);
  std::vector<NodeId> best;
  double low = 1 / costs.mean();
  double high = 2 * static_cast<double>(network.demand) / costs.mean();
  for (int step = 0; step < kSteps; ++step) {
    const double price = step == 0 ? low : std::sqrt(low * high);
    const auto price_of = [&](int32_t arc) {
      return PriceOf(costs.Of(network.arcs[arc].choice), price);
    };
    meter.Spend(5 * std::ssize(removable));
    for (const int32_t arc : removable) cut.Narrow(arc, price_of(arc));
    Value left = cut.Solve(meter);
    std::vector<NodeId> choices;
    for (const int32_t arc : removable) {
      if (cut.Crossing(arc) <= price_of(arc)) continue;
      left -= price_of(arc);
      choices.push_back(network.arcs[arc].choice);
    }
    if (left > limit && step == 0) break;
    (left > limit ? high : low) = price;
    if (left <= limit) best = std::move(choices);
  }
  return best;
}

}  // namespace k2ga

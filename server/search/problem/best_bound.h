#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "server/search/problem/problem.h"

namespace k2ga {

// The tightest bound so far on what a problem seeks, in the caller's numbers. Not thread-safe.
class BestBound {
 public:
  // `on_tighter` may be empty.
  BestBound(const Problem& problem, std::function<void(Amount)> on_tighter)
      : problem_(problem), on_tighter_(std::move(on_tighter)) {}

  void Tighten(Amount bound) {
    const bool upper = problem_.objective == Objective::kComponents && !problem_.target;
    if (bound_ && (upper ? bound >= *bound_ : bound <= *bound_)) return;
    bound_ = bound;
    if (on_tighter_) on_tighter_(bound);
  }

  [[nodiscard]] Amount get() const { return bound_.value_or(0); }

  [[nodiscard]] bool Proves(const Solution& solution) const {
    if (!problem_.target) return bound_ == solution.figure;
    const Costs& costs = problem_.costs;
    return solution.amount == 0 ||
           (costs.CanProve(solution.cost) && costs.AmountOf(solution.cost) <= get());
  }

 private:
  const Problem& problem_;
  const std::function<void(Amount)> on_tighter_;
  std::optional<Amount> bound_;
};

}  // namespace k2ga

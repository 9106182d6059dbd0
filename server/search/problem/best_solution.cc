#include "server/search/problem/best_solution.h"

#include <utility>

namespace k2ga {

bool BestSolution::Admits(Cost cost) const {
  if (!problem_.target) return cost <= problem_.budget;
  const std::shared_ptr<const Solution> best = get();
  return !best || cost < best->cost;
}

void BestSolution::Offer(std::vector<NodeId> nodes, Value objective) {
  const Cost cost = problem_.costs.Of(nodes);
  const double amount = problem_.costs.AmountOf(nodes);
  const bool feasible = problem_.target
                            ? AtLeastAsGood(problem_.objective, objective, *problem_.target)
                            : cost <= problem_.budget;
  if (!feasible) return;
  const std::scoped_lock lock(mutex_);
  if (best_ && (problem_.target ? std::pair(best_->amount, best_->cost) <= std::pair(amount, cost)
                                : AtLeastAsGood(problem_.objective, best_->objective, objective))) {
    return;
  }
  // Beside a huge amount, a saving may be too small for a double to show.
  const bool shows = !best_ || !problem_.target || amount < best_->amount;
  best_ = std::make_shared<const Solution>(Solution{std::move(nodes), objective, cost, amount});
  if (shows && listener_) listener_(*best_);
}

std::shared_ptr<const Solution> BestSolution::get() const {
  const std::scoped_lock lock(mutex_);
  return best_;
}

}  // namespace k2ga

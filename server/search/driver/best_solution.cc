#include "server/search/driver/best_solution.h"

#include <tuple>

#include "server/search/driver/curve.h"

namespace k2ga {

bool BestSolution::Admits(Cost cost) const {
  if (const Budget* const budget = problem_.budget()) return cost <= budget->most;
  const std::shared_ptr<const Solution> best = get();
  return !best || problem_.order() != nullptr || cost < best->cost;
}

bool BestSolution::Offer(std::vector<NodeId> nodes, std::optional<Value> known, Meter& meter) {
  if (!Admits(problem_.costs.Of(nodes))) return false;
  if (problem_.order() != nullptr) {
    Curve curve = CountCurve(problem_, nodes, meter);
    return Offer(std::move(nodes), std::move(curve));
  }
  std::optional<Amount> worst;
  if (const std::shared_ptr<const Solution> best = get(); best && problem_.target() == nullptr)
    worst = best->figure;
  return Offer(problem_.objective->Appraise(problem_, std::move(nodes), known, worst, meter));
}

bool BestSolution::Offer(Solution solution) {
  const Target* const target = problem_.target();
  return (target == nullptr ||
          problem_.objective->Meets(solution.value, solution.figure, *target)) &&
         Keep(std::move(solution));
}

bool BestSolution::Offer(std::vector<NodeId> order, Curve curve) {
  Solution solution{std::move(order), curve.values.back(), 0, curve.figures.back()};
  if (curve.samples > 0)
    solution.estimate = {static_cast<double>(solution.figure), curve.errors.back(), curve.samples};
  return solution.curve.emplace(std::move(curve)).complete && Keep(std::move(solution));
}

std::shared_ptr<const Solution> BestSolution::get() const {
  const std::scoped_lock lock(mutex_);
  return best_;
}

Amount BestSolution::Signed(Amount score) const {
  return problem_.objective->traits().maximised && problem_.budget() != nullptr ? -score : score;
}

bool BestSolution::Keep(Solution solution, bool regardless) {
  const bool target = problem_.target() != nullptr;
  solution.cost = problem_.costs.Of(solution.nodes);
  solution.amount = problem_.costs.AmountOf(solution.nodes);
  solution.score = target ? solution.amount : solution.figure;
  if (solution.curve) solution.score = solution.curve->area;
  // Beside a huge amount, a gain may be too small for the score to show. It is kept all the same.
  const auto rank = [&](const Solution& of) {
    if (target || of.curve) return std::tuple(of.score, target ? of.cost : 0, std::string_view());
    return std::tuple(Signed(of.score), of.digits.empty() ? of.value : std::ssize(of.digits),
                      std::string_view(of.digits));
  };
  const std::scoped_lock lock(mutex_);
  if (best_ && !regardless && rank(*best_) <= rank(solution)) return false;
  const bool shows = !best_ || static_cast<double>(Signed(solution.score)) <
                                   static_cast<double>(Signed(best_->score));
  best_ = std::make_shared<const Solution>(std::move(solution));
  if (shows && hooks_.on_solution) hooks_.on_solution(*best_);
  return true;
}

void BestSolution::Prove(Solution solution) {
  Keep(std::move(solution), /*regardless=*/true);
  Prove();
}

void BestSolution::Tighten(Amount bound) {
  if (problem_.objective->traits().estimated) return;
  if (bound_ && Signed(bound) <= Signed(*bound_)) return;
  bound_ = bound;
  if (hooks_.on_bound) hooks_.on_bound(bound);
}

bool BestSolution::IsProven() const {
  const std::shared_ptr<const Solution> best = get();
  if (!best || proven_) return best != nullptr;
  if (problem_.objective->traits().estimated) return false;
  if (problem_.budget() != nullptr) return bound_ == best->score;
  // Neither a cost nor an area can be below zero.
  const Costs& costs = problem_.costs;
  return best->score == 0 || (costs.CanProve(best->cost) && bound_ >= costs.AmountOf(best->cost));
}

}  // namespace k2ga

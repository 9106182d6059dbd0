#pragma once

#include <mutex>

#include "server/search/driver/objective.h"
#include "server/search/driver/terms.h"

namespace k2ga {

// The best solution of a problem so far, from whichever source, and the tightest bound on it. It
// tells the hooks of each change. Only the functions about the solution are thread-safe.
class BestSolution {
 public:
  BestSolution(const Problem& problem, const SearchHooks& hooks)
      : problem_(problem), hooks_(hooks) {}

  // False if the cost alone rules a solution out, so that it need not be counted.
  [[nodiscard]] bool Admits(Cost cost) const;
  // True if the nodes have become the best, less those that make no difference. None may be
  // protected. `known` is their value, if that has been counted.
  bool Offer(std::vector<NodeId> nodes, std::optional<Value> known, Meter& meter);
  // The same for a solution that has its value and figure, as from Objective::Appraise.
  bool Offer(Solution solution);
  // The same for an order that CountCurve has counted.
  bool Offer(std::vector<NodeId> order, Curve curve);
  // Null until there is one.
  [[nodiscard]] std::shared_ptr<const Solution> get() const;

  // No solution has a better Solution::score. Of an estimate, this takes no notice.
  void Tighten(Amount bound);
  // No solution is better than the best, for a reason that is not a bound.
  void Prove() { proven_ = true; }
  // The same for this one, which takes the place of a best that counts as no worse.
  void Prove(Solution solution);
  [[nodiscard]] bool IsProven() const;
  [[nodiscard]] Amount bound() const { return IsProven() ? get()->score : bound_.value_or(0); }

 private:
  // A score with the sign that makes less better.
  [[nodiscard]] Amount Signed(Amount score) const;
  bool Keep(Solution solution, bool regardless = false);

  const Problem& problem_;
  const SearchHooks& hooks_;
  mutable std::mutex mutex_;
  std::shared_ptr<const Solution> best_;
  std::optional<Amount> bound_;
  bool proven_ = false;
};

}  // namespace k2ga

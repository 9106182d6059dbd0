#pragma once

#include "server/search/driver/attempt.h"
#include "server/search/objectives/outbreak/relaxation.h"

namespace k2ga {

// Turns rankings of choices into removals that keep to one attempt's constraint, and counts them.
class Settler {
 public:
  // All three must outlive this.
  Settler(const OutbreakObjective& objective, const Costs& costs, const Constraint& constraint)
      : objective_(objective), costs_(costs), constraint_(constraint) {}

  [[nodiscard]] const OutbreakObjective& objective() const { return objective_; }
  [[nodiscard]] const Costs& costs() const { return costs_; }
  [[nodiscard]] const Constraint& constraint() const { return constraint_; }

  // What the budget buys of the ranking, or its shortest prefix that meets the limit, if any does.
  [[nodiscard]] Removal Settle(std::vector<NodeId> ranking, Meter& meter) const;
  // About the work of ranking a relaxation's choices and settling them.
  [[nodiscard]] Work work() const;

  // A whole relaxation on one thread, which offers the trial what it ends with.
  [[nodiscard]] TrialBody Relaxing(std::vector<std::vector<NodeId>> starts, Cooling cooling,
                                   RunLength length) const;

 private:
  const OutbreakObjective& objective_;
  const Costs& costs_;
  const Constraint& constraint_;
};

}  // namespace k2ga

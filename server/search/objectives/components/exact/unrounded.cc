#include "server/search/objectives/components/exact/unrounded.h"

#include "server/search/objectives/components/exact/enumeration.h"

namespace k2ga {

Work EnumerateUnrounded(const ComponentObjective& objective, Work work, Driver& driver) {
  const Costs& costs = driver.problem().costs;
  const Target* const target = driver.problem().target();
  BestSolution& best = driver.best();
  const Cost budget = target != nullptr ? best.get()->cost - 1 : driver.problem().budget()->most;
  // A set whose value is no higher may meet the target, or beat the best.
  const auto highest = [&] {
    return (target != nullptr ? target->value + 1 : best.get()->value) + objective.traits().doubt;
  };
  Value most = objective.capped() ? 0 : highest();
  const Subproblem subproblem{
      {budget},
      objective.graph(),
      costs,
      objective.capped() ? Measure::Overflow(highest()) : objective.measure()};
  if (EnumerationWork(subproblem, budget) > work) return 0;

  Meter meter(driver.schedule(), 2 * work);
  const auto recount = [&](std::span<const NodeId> nodes, Cost cost, Value tally) {
    if (tally > most || !best.Admits(cost)) return;
    if (best.Offer({nodes.begin(), nodes.end()}, std::nullopt, meter))
      most = std::min(most, highest());
  };
  CutTree cuts(subproblem.graph, subproblem.measure);
  try {
    Enumerate(subproblem, budget, cuts, recount, meter);
    if (costs.CanProve(target != nullptr ? best.get()->cost : 0)) best.Prove();
  } catch (const Interrupted&) {
    // The search goes on if there is time.
  }
  return meter.spent();
}

}  // namespace k2ga

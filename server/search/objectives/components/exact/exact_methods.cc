#include "server/search/objectives/components/exact/exact_methods.h"

#include "server/search/objectives/components/exact/floors.h"
#include "server/search/objectives/components/exact/lp/branch_and_cut.h"
#include "server/search/objectives/components/exact/methods/frontiers.h"
#include "server/search/objectives/components/exact/methods/routed_search.h"
#include "server/search/objectives/components/exact/methods/supply_cuts.h"

namespace k2ga {

Prover::Preparer ExactMethods(const Subproblem& subproblem, Work enumeration_work, int64_t room) {
  if (subproblem.limit && !subproblem.provable) return nullptr;
  return [&subproblem, enumeration_work, room](const Removal& leader, Trial& trial,
                                               Prover::Preparation& made) {
    // The methods' weights, by how often each has ended in a proof.
    constexpr double kOften = 4;
    constexpr double kSeldom = 0.3;
    Meter& meter = trial.meter();
    made.bound = QuickBound(subproblem, meter);
    const Cost budget = subproblem.MostCost(leader.value - 1);
    const bool pairs = subproblem.measure.counts_pairs();
    // Only pairs have a linear program. Where both methods apply, they share the memory.
    const int64_t for_frontiers = pairs ? room / 2 : room;
    made.Add(SolveByFrontiers(subproblem, budget, enumeration_work, for_frontiers, meter), kOften);
    const int64_t for_programs = room - (made.entries.empty() ? 0 : for_frontiers);
    if (subproblem.measure.super_source() > 0) made.Add(BoundByPricedCuts(subproblem), 1);
    if (!pairs) return;
    const auto kernel = std::make_shared<const Kernel>(subproblem, budget, meter);
    made.shared = kernel;
    if (kernel->choices() == 0) {
      trial.Offer(subproblem.Count(kernel->free, meter));
      made.bound = std::min(leader.value, trial.best().value);
      return;
    }
    made.Add(BranchAndCut(subproblem, *kernel, leader, for_programs, meter), kOften);
    // The routed search branches only on a budget of so few nodes, and otherwise gives a bound.
    constexpr Cost kFew = 4;
    const bool few = budget / std::ranges::min(kernel->costs) <= kFew;
    made.Add(SearchByRoutes(subproblem, *kernel, leader, meter), few ? kOften : kSeldom, few);
  };
}

}  // namespace k2ga

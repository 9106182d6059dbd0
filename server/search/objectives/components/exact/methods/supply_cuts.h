#pragma once

#include <memory>
#include <vector>

#include "server/search/driver/evolution/method.h"
#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// Minimum cuts, for a subproblem whose measure is the supply.

struct SupplyCut {
  // The cheapest nodes that end all supply that can be ended, unless they cost more than `most`.
  std::optional<std::vector<NodeId>> nodes;
  // Any removal that leaves more supplied than `nodes` do leaves at least this tally.
  Value next_tally = 0;
};

[[nodiscard]] SupplyCut CutAllSupply(const Subproblem& subproblem, Cost most, Meter& meter);

// With a price on each unit of cost, the best removal is one minimum cut, and bounds all others.
// This seeks the price at which the cuts pass the budget or limit.
[[nodiscard]] std::unique_ptr<Method> BoundByPricedCuts(const Subproblem& subproblem);

}  // namespace k2ga

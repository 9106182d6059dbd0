#pragma once

#include <optional>
#include <vector>

#include "server/search/problem/subproblem.h"

namespace k2ga {

struct SupplyCut {
  // The cheapest nodes that end all supply that can be ended, unless they cost more than was
  // allowed.
  std::optional<std::vector<NodeId>> nodes;
  // Any removal that leaves more supplied than those do leaves at least this tally.
  Value next_tally = 0;
};

// One minimum cut, for a subproblem whose measure is the supply.
[[nodiscard]] SupplyCut CutAllSupply(const Subproblem& subproblem, Cost most, Meter& meter);

}  // namespace k2ga

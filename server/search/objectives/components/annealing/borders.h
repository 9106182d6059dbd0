#pragma once

#include <span>
#include <vector>

#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// The removed nodes that touch two parts and no third. Joining the two frees all of them.
struct Border {
  NodeId in_first;  // A node of each part.
  NodeId in_second;
  NodeId nodes;
  Cost cost;
  Weight weight;
};

// Every border of two nodes or more. `part_of` is zero for removed nodes. O(their edges).
[[nodiscard]] std::vector<Border> FindBorders(const Subproblem& subproblem,
                                              std::span<const NodeId> removed,
                                              std::span<const int32_t> part_of, Meter& meter);

}  // namespace k2ga

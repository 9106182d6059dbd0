#pragma once

#include <limits>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// Nodes to remove, and the exact value of what a Subproblem minimises.
struct Removal {
  static constexpr Value kNone = std::numeric_limits<Value>::max();

  std::vector<NodeId> nodes;
  Value value = kNone;  // kNone unless the nodes are feasible.
  Value tally = 0;      // The subproblem's measure of what they leave.

  [[nodiscard]] bool found() const { return value != kNone; }
};

// |a - (a and b)| for two sorted node lists: the term of the paper's equation 12.
[[nodiscard]] int64_t Difference(const Removal& a, const Removal& b);

}  // namespace k2ga

#pragma once

#include <span>
#include <vector>

#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// Two parts, and what merging them would free.
struct PartJoin {
  int32_t first;
  int32_t second;         // It is no larger.
  NodeId in_second;       // One of its nodes beside the border.
  double freed;           // In nodes of mean cost.
  double rate;            // The tally's rise for each of them.
  Weight first_size = 0;  // As they were when the join was listed.
  Weight second_size = 0;
};

// The joins that free more than one node, the lowest rate first. A removed node counts for the two
// largest parts beside it, less what it would take at `price` to merge in the others.
// `part_of` has 0 for a removed node, and `sizes` is indexed by its other values.
[[nodiscard]] std::vector<PartJoin> ListPartJoins(const Subproblem& subproblem,
                                                  std::span<const NodeId> removed,
                                                  std::span<const int32_t> part_of,
                                                  std::span<const Weight> sizes, double price,
                                                  Meter& meter);

}  // namespace k2ga

#pragma once

#include <functional>
#include <vector>

#include "server/search/objectives/components/multilevel/energy.h"

namespace k2ga {

// Two parts that share cut nets.
struct Join {
  PartId first;
  PartId second;
  Standing change;  // What joining them changes, with the tally in the partition's measure.
  // The new pairs for each unit of cost that it frees. A net that further parts keep cut counts in
  // part, since the next joins may free it.
  double rate;
};

// All possible joins, the lowest rate first. O(the pins of the cut nets).
[[nodiscard]] std::vector<Join> ListJoins(const Partition& partition, Meter& meter);

// Makes each join, in order, that `wanted` accepts given the standing so far, and returns how many.
// A part is in one join at most, but may go on taking in parts that are much lighter in all.
int MakeJoins(Partition& partition, std::span<const Join> joins,
              const std::function<bool(const Join&, Standing)>& wanted, Meter& meter);

// One round of the joins that lower the energy.
void JoinWherePaying(Partition& partition, const Energy& energy, Meter& meter);

}  // namespace k2ga

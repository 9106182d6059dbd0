#pragma once

#include <functional>
#include <vector>

#include "server/search/objectives/components/multilevel/partition.h"

namespace k2ga {

// Two parts that share cut nets.
struct Join {
  PartId first;
  PartId second;
  // What joining them changes. The tally's rise is in the partition's measure.
  Standing change;
  // The new pairs for each unit of cost that it frees. A net that further parts keep cut counts in
  // part, since the next joins may free it.
  double rate;
};

// All of them, the lowest rate first. O(the pins of the cut nets).
[[nodiscard]] std::vector<Join> ListJoins(const Partition& partition, Meter& meter);

// Makes each join, in order, that `wanted` accepts given the standing so far, and whose parts no
// earlier one has touched; the parts that a much heavier one takes in do not touch it. Gives how
// many.
int MakeJoins(Partition& partition, std::span<const Join> joins,
              const std::function<bool(const Join&, Standing)>& wanted, Meter& meter);

}  // namespace k2ga

#pragma once

#include <vector>

#include "server/runtime/random.h"
#include "server/search/distance/near_pairs.h"

namespace k2ga {

// For each node, how many short paths it lies on or ends, with one path for each ordered pair
// within the distance. A pair is parted only if both its paths are hit, so removing a set of nodes
// parts at most half their loads.
//
// Of what `pairs` has left. After about `work` it stops, and the loads are then estimates from some
// of the sources, which bound nothing.
[[nodiscard]] std::vector<Value> FindPathLoads(const Graph& graph, int32_t distance,
                                               const NearPairs& pairs, Work work, Random& random,
                                               Meter& meter);

}  // namespace k2ga

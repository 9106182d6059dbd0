#pragma once

#include "server/runtime/random.h"
#include "server/search/objectives/components/multilevel/energy.h"

namespace k2ga {

// A first split of a small hypergraph. From each vertex alone, it joins parts in rounds and anneals
// in between; without the joins parts would freeze, since no single move frees a border. No join
// takes the cut below `least_cut`. Where the last join leaves much of a budget unspent, it grows
// new parts from the corners that are cheapest to cut off.
[[nodiscard]] Split Agglomerate(const Hypergraph& graph, const CutGoal& goal, Cost least_cut,
                                double moves_per_net, Random& random, Meter& meter);

}  // namespace k2ga

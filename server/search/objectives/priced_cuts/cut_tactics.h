#pragma once

#include "server/search/objectives/general/general_objective.h"
#include "server/search/objectives/priced_cuts/cut_network.h"

namespace k2ga {

// How an objective stands to a network on the same choices.
enum class Likeness : uint8_t {
  kSame,     // It is the network's maximum flow, so the network's bounds hold.
  kNear,     // The network's good removals are good starts for it, and no more.
  kTighter,  // Likewise, and it is a flow that cannot use all the room which the arcs have.
};

// The search by priced cuts, for one attempt under a budget. All that is passed must outlive it.
[[nodiscard]] Tactics CutTactics(const GeneralObjective& objective, const CutNetwork& network,
                                 Likeness likeness, const Costs& costs, const Aim& aim,
                                 Work episode);

}  // namespace k2ga

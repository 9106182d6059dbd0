#pragma once

#include "server/runtime/random.h"
#include "server/search/objectives/components/multilevel/energy.h"

namespace k2ga {

// Moves borders to minimum cuts, however far and however many nets that takes at once.
//
// Around the borders of one part lies a corridor, in which each vertex may be in that part or in
// the one across the border. With the tally taken as linear in the parts' masses, the best choice
// is a minimum cut. Each connected group of its changes is then kept if it lowers the true energy.
//
// Each part has a turn, unless it lies beside a much heavier one. `width` is about the share of
// its mass that the corridor takes on either side. The energy never rises.
void RefineByFlows(Partition& partition, const Energy& energy, double width, Random& random,
                   Meter& meter);

}  // namespace k2ga

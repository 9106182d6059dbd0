#pragma once

#include "server/search/objectives/directed/strong/strong_objective.h"

namespace k2ga {

// What one run of the layer annealer aims at.
struct Layering {
  // Its limit, if it has one, is on the measure.
  Constraint constraint;
  Measure measure;
  // The first temperature, as a share of the price of a usual node. It falls to a third of that.
  double heat = 0;
  size_t held = 0;  // So many of the first nodes stay removed.
};

// Anneals a removal, which ends near the constraint and on either side of it.
//
// The kept nodes lie in layers, and no arc leads to an earlier layer. So no strong component is
// larger than its layer, and the layers' measure stands in for theirs. A move takes a node to the
// layer of a neighbour or to a new one, and removes whatever would then lead backward. Removing has
// a price, which rises and falls so as to meet the constraint. With layers of one node this is the
// annealer of Galinier, Lemamou and Bouzidi (2013) for feedback vertex sets.
void AnnealLayers(const StrongObjective& objective, const Costs& costs, const Layering& layering,
                  RunLength length, std::vector<NodeId>& nodes, Trial& trial);

}  // namespace k2ga

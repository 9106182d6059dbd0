#pragma once

#include "server/runtime/random.h"
#include "server/search/objectives/components/multilevel/energy.h"

namespace k2ga {

struct BorderSchedule {
  // Temperatures are in units of the price of a mean cut net.
  double start_temperature = 0.5;
  double end_temperature = 0.08;
  double moves_per_net = 50;  // For each cut net.
  bool keep_best = false;  // Ends in the best state that met the goal, if any, and not in the last.
};

// Anneals by moving single vertices: mostly across a border, and at times into a part of their own.
// It adapts the energy's price. The work follows the number of cut nets, not the hypergraph's size.
void AnnealBorders(Partition& partition, Energy& energy, const BorderSchedule& schedule,
                   Random& random, Meter& meter);

// Gives each vertex a part of its own where that lowers the energy. O(pins).
void DetachVertices(Partition& partition, const Energy& energy, Meter& meter);

}  // namespace k2ga

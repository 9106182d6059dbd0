#pragma once

#include <vector>

#include "server/search/objectives/components/multilevel/hypergraph.h"

namespace k2ga {

struct ShavingSettings {
  double worth;  // Of a unit of mass in the first cut, in units of cost.
  double step;   // The factor from each cut's worth to the next one's.
  Cost least;    // The cuts end with one that costs no more than this.
  Cost most;     // Cuts that cost more are left out.
  double node_cost;
};

struct Shavings {
  std::vector<int32_t> depth;  // For each vertex, the number of cuts that cut it off.
  double worth = 0;            // Of a unit of mass in the last cut.
  Mass core = 0;               // What the last cut leaves with the core.
};

// All that is worth cutting off from a core, found exactly by minimum cuts.
//
// A hub may hold a hundred small pieces, and three hubs together a thousand. No move of one vertex
// shows the gain, but with the mass cut off worth a fixed amount, the best set is one minimum cut.
// As the worth falls the sets are nested, so each further cut is found within the last.
//
// `in_core` flags the vertices that stay.
[[nodiscard]] Shavings Shave(const Hypergraph& graph, const std::vector<bool>& in_core,
                             ShavingSettings settings, Meter& meter);

}  // namespace k2ga

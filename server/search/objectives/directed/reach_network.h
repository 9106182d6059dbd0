#pragma once

#include "server/search/objectives/directed/weighing.h"
#include "server/search/objectives/priced_cuts/cut_network.h"

namespace k2ga {

// What some sources reach, as a flow: they supply without limit, arcs have no limit either, and
// each node draws its weight.
struct ReachNetwork {
  // It follows the arcs `backward` if that is set, and does not enter the nodes that are flagged as
  // `closed`, which may be empty. On a large graph it has only the nodes nearest to the sources,
  // and one vertex for all the others.
  ReachNetwork(const Digraph& arrows, const Weighing& units, std::span<const NodeId> sources,
               std::span<const uint8_t> closed, bool backward, const Costs& costs, Meter& meter);

  CutNetwork network;
  bool whole = true;  // Whether it has every node that is reached.
};

}  // namespace k2ga

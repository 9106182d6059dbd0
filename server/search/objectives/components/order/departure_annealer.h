#pragma once

#include "server/search/objectives/components/order/regrowth.h"

namespace k2ga {

// Changes which nodes an order removes, and roughly when. The result is in need of Resequence, and
// may fall just short of the goal.
//
// Each node has a departure: the removal at which it leaves the component that is split last. It
// must be removed exactly if a neighbour departs later, so any departures make an order, and a
// change of one costs O(degree). A node pays for the time until it departs, and a removal for the
// curve's height there, both as in `curve`, which is that of `order`. What is cut off and split
// again later stays as it is.
//
// The heat is in units of one removal, and falls to nothing.
[[nodiscard]] std::vector<NodeId> AnnealDepartures(const OrderProblem& problem,
                                                   std::span<const NodeId> order,
                                                   const Curve& curve, double heat, Work work,
                                                   Trial& trial);

}  // namespace k2ga

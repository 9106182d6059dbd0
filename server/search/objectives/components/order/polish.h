#pragma once

#include "server/search/objectives/components/order/regrowth.h"

namespace k2ga {

// As Objective::Polish, by resequencing windows and annealing departures: see docs/order.md.
void PolishOrder(const OrderProblem& problem, std::span<const NodeId> everything,
                 std::vector<NodeId> order, bool rough, Work work, Trial& trial);

}  // namespace k2ga

#pragma once

#include <span>
#include <string>
#include <vector>

#include "server/search/driver/objective.h"

namespace k2ga {

// How orders are counted. Each function takes a problem whose goal is an Order, and an order that
// holds no protected node and none twice.

// Cuts the order off where it meets the goal, and counts it.
[[nodiscard]] Curve CountCurve(const Problem& problem, std::vector<NodeId>& order, Meter& meter);

// Sets the costs and the area of a curve that has a figure for each removal of the order.
void MeasureArea(const Problem& problem, std::span<const NodeId> order, Curve& curve);

// As CountCurve, after adding those of `everything` that an order needs to get there. The trial is
// offered the result as a Removal, whose value rises with the area.
std::shared_ptr<const Curve> OfferOrder(const Problem& problem, std::span<const NodeId> everything,
                                        std::vector<NodeId>& order, Trial& trial);

// The share at which an incomplete curve ends, and the advice that goes with it, for a message.
[[nodiscard]] std::string DescribeShortfall(const Problem& problem, const Curve& curve);

// Appends those of `rest` that `order` lacks.
void Extend(const Graph& graph, std::vector<NodeId>& order, std::span<const NodeId> rest);

}  // namespace k2ga

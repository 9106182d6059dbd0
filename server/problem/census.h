#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/problem/statistic.h"
#include "server/problem/weights.h"

namespace k2ga {

// What is counted from the caller's own weights. Only the first `real` nodes of the graph are the
// caller's; see Expand. All of it takes O(n), beside the removed nodes' edges.

// An objective. Its digits order two figures that an Amount cannot tell apart.
struct Figure {
  Amount amount = 0;
  std::string digits;
};

[[nodiscard]] Figure CountFigure(Statistic statistic, const NodeWeights& weights, NodeId real,
                                 const Components& components, Meter& meter);

// The weight of the nodes that are flagged.
[[nodiscard]] Figure WeighFlagged(const NodeWeights& weights, NodeId real,
                                  std::span<const uint8_t> flags, Meter& meter);

// The weights of the `count` heaviest components, falling.
[[nodiscard]] std::vector<Amount> HeaviestComponents(const NodeWeights& weights, NodeId real,
                                                     const Components& components, size_t count,
                                                     Meter& meter);

// For each removed node, how much worse the objective would be if it alone were put back.
[[nodiscard]] std::vector<Amount> CountImpacts(const Graph& graph, Statistic statistic,
                                               const NodeWeights& weights, NodeId real,
                                               const Components& components,
                                               std::span<const NodeId> removed, Meter& meter);

// Puts back, one by one and in their order, the removed nodes that keep the objective at most
// `most`, as a double; or without that, those that leave it as it is. Not for components.
void RestoreWhileWithin(const Graph& graph, Statistic statistic, const NodeWeights& weights,
                        NodeId real, const Components& components, std::optional<Amount> most,
                        std::vector<NodeId>& removed, Meter& meter);

// The figure with nothing removed, and after each removal of the order. The sums are of Amounts, so
// only about 15 digits are right. Weights must be given. Not for components.
[[nodiscard]] std::vector<Amount> FiguresAlong(const Graph& graph, Statistic statistic,
                                               const NodeWeights& weights, NodeId real,
                                               std::span<const NodeId> order, Meter& meter);

}  // namespace k2ga

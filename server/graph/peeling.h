#pragma once

#include <functional>
#include <span>
#include <vector>

#include "server/graph/graph.h"

// Plain choices of the nodes to remove: by a score, or by degree.
namespace k2ga {

// The `count` nodes with the highest scores, in no particular order. Of equals, the lowest numbers.
// O(n).
[[nodiscard]] std::vector<NodeId> HighestScored(std::span<const float> scores, NodeId count);

// Those of them whose score, as a probability, is above a half.
[[nodiscard]] std::vector<NodeId> Likeliest(std::span<const float> scores, NodeId count);

[[nodiscard]] std::vector<float> Degrees(const Graph& graph);

// Removes a node of highest remaining degree `count` times, or until no edge is left. Those that
// `is_spared` names stay. O(n + m).
[[nodiscard]] std::vector<NodeId> RemoveByAdaptiveDegree(
    const Graph& graph, NodeId count, Meter& meter,
    const std::function<bool(NodeId)>& is_spared = nullptr);

// Takes out of `removed`, one by one, each node that has no kept neighbour, and so joins no pair.
void RestoreLoneNodes(const Graph& graph, std::vector<NodeId>& removed);

}  // namespace k2ga

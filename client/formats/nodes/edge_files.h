#pragma once

#include "client/formats/nodes/amounts.h"

namespace k2ga::formats {

// Files that refer to a graph's edges, each by the names of its ends in either order unless it has
// a direction, or by its id. Errors name the file, the line and the edge.

enum class EdgeListUse : uint8_t {
  kRemoval,
  kOrder,  // A column of ranks must not fall.
  kGuard,  // Protecting one of some parallel links protects the connection.
};

// Two names a row, or a table that has them among its columns; or one id a line.
[[nodiscard]] absl::StatusOr<std::vector<ParsedEdge>> ReadEdgeList(
    const InputFile& file, const ParsedGraph& graph, EdgeListUse use = EdgeListUse::kRemoval);

// Whether it is a file whose rows are all the two ends of an edge.
[[nodiscard]] bool ListsEnds(const InputFile& file, const ParsedGraph& graph);

struct EdgeCost {
  ParsedEdge edge;
  double cost;
};

// Rows of two names, or an id, and a cost.
[[nodiscard]] absl::StatusOr<std::vector<EdgeCost>> ReadEdgeCosts(const InputFile& file,
                                                                  const ParsedGraph& graph,
                                                                  const AmountColumns& columns);

// From the attribute `columns.amount`, which must have been gathered. Empty cells are left out,
// unless parallel edges are removed together: then they cost 1.
[[nodiscard]] absl::StatusOr<std::vector<EdgeCost>> EdgeCostsFromAttribute(
    const AmountColumns& columns, const ParsedGraph& graph);

}  // namespace k2ga::formats

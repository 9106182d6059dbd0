#pragma once

#include "client/formats/nodes/amounts.h"

namespace k2ga::formats {

// Files that refer to a graph's edges, each by the names of its ends in either order. Errors name
// the file, the line and the edge.

// Two names a row, or a table that has them among its columns. With `in_order`, a column of
// ranks must not fall.
[[nodiscard]] absl::StatusOr<std::vector<ParsedEdge>> ReadEdgeList(const InputFile& file,
                                                                   const ParsedGraph& graph,
                                                                   bool in_order = false);

struct EdgeCost {
  ParsedEdge edge;
  double cost;
};

// Rows of two names and a cost.
[[nodiscard]] absl::StatusOr<std::vector<EdgeCost>> ReadEdgeCosts(const InputFile& file,
                                                                  const ParsedGraph& graph,
                                                                  const AmountColumns& columns);

// From the attribute `columns.amount`, which must have been gathered. Empty cells are left out,
// unless parallel edges are kept: then they cost 1.
[[nodiscard]] absl::StatusOr<std::vector<EdgeCost>> EdgeCostsFromAttribute(
    const AmountColumns& columns, const ParsedGraph& graph);

}  // namespace k2ga::formats

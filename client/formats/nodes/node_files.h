#pragma once

#include <absl/status/statusor.h>

#include "client/formats/parsed_graph.h"

// Files that refer to a graph's nodes by name. They are decoded as graph files are, and errors name
// the file, the line and the node.
namespace k2ga::formats {

// One name a line, or names separated by white space or commas, or the CSV that WriteNodeCsv wrote.
[[nodiscard]] absl::StatusOr<std::vector<uint32_t>> ReadNodeList(const InputFile& file,
                                                                 const ParsedGraph& graph);

struct NodeCost {
  uint32_t node;
  double cost;
};

// Each a name or a position from 1; if empty, it is worked out from the file.
struct CostColumns {
  std::string node;
  std::string cost;
};

// Rows of a node and its cost, with or without a header and further columns.
[[nodiscard]] absl::StatusOr<std::vector<NodeCost>> ReadNodeCosts(const InputFile& file,
                                                                  const ParsedGraph& graph,
                                                                  const CostColumns& columns = {});

// Of the nodes that have the attribute.
[[nodiscard]] absl::StatusOr<std::vector<NodeCost>> CostsFromAttribute(const std::string& name,
                                                                       const ParsedGraph& graph);

}  // namespace k2ga::formats

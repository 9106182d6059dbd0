#pragma once

#include <absl/status/statusor.h>

#include "client/formats/parsed_graph.h"

// Files that refer to a graph's nodes by name. They are decoded as graph files are, and errors name
// the file, the line and the node.
namespace k2ga::formats {

// One name a line, or names separated by white space or commas, or the CSV that WriteNodeCsv wrote.
[[nodiscard]] absl::StatusOr<std::vector<uint32_t>> ReadNodeList(std::string bytes,
                                                                 const std::string& file_name,
                                                                 const ParsedGraph& graph);

struct NodeCost {
  uint32_t node;
  double cost;
};

// Rows of a node and its cost, with or without a header.
[[nodiscard]] absl::StatusOr<std::vector<NodeCost>> ReadNodeCosts(std::string bytes,
                                                                  const std::string& file_name,
                                                                  const ParsedGraph& graph);

}  // namespace k2ga::formats

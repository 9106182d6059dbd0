#pragma once

#include <absl/status/statusor.h>

#include "client/formats/nodes/amounts.h"

// Files that refer to a graph's nodes by name. They are decoded as graph files are, and errors name
// the file, the line and the node.
namespace k2ga::formats {

// One name a line, or names separated by white space or commas, or the CSV that WriteCsv wrote.
[[nodiscard]] absl::StatusOr<std::vector<uint32_t>> ReadNodeList(const InputFile& file,
                                                                 const ParsedGraph& graph);

// Likewise where their sequence matters. It refuses a node that comes twice, several lines of
// several names, and a table whose column of ranks does not rise.
[[nodiscard]] absl::StatusOr<std::vector<uint32_t>> ReadNodeOrder(const InputFile& file,
                                                                  const ParsedGraph& graph);

struct NodeAmount {
  uint32_t node;
  double amount;
};

// Rows of a node and its cost or weight, with or without a header and further columns.
[[nodiscard]] absl::StatusOr<std::vector<NodeAmount>> ReadNodeAmounts(
    const InputFile& file, const ParsedGraph& graph, const AmountColumns& columns = {});

// Of the nodes that have the attribute `columns.amount`.
[[nodiscard]] absl::StatusOr<std::vector<NodeAmount>> AmountsFromAttribute(
    const AmountColumns& columns, const ParsedGraph& graph);

}  // namespace k2ga::formats

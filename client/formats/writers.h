#pragma once

#include <span>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

struct RemovedNode {
  std::string name;
  std::optional<int64_t> impact;
};

// One name a line. One that would not read back as it is stands in quotes.
[[nodiscard]] std::string WriteNodeList(std::span<const RemovedNode> nodes);

// node, rank and impact, in UTF-8 with a byte-order mark for Excel. An apostrophe goes before each
// name that a spreadsheet would run as a formula, or turn into another number or a date.
[[nodiscard]] std::string WriteNodeCsv(std::span<const RemovedNode> nodes);

// The whole graph for Gephi or Cytoscape. Each node has `removed`, `impact`, and `component`: 0 for
// the largest that is left, and -1 if the node is removed or one of `gone`.
[[nodiscard]] std::string WriteGraphMl(const ParsedGraph& graph, std::span<const uint32_t> removed,
                                       std::span<const int64_t> impacts,
                                       std::span<const uint32_t> gone);

}  // namespace k2ga::formats

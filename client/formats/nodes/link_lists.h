#pragma once

#include "client/formats/nodes/edge_files.h"

// Lists and costs that name links by their ids. They throw FormatError.
//
// Parallel links are removed together, unless the graph has separate ones. So unless
// `some_parallel` allows it, a list that has only some of them is refused.
namespace k2ga::formats {

// Ids, ATTRIBUTE=VALUE, or where the links have no ids the two ends of one.
[[nodiscard]] std::vector<ParsedEdge> TypedLinks(const std::string& text, const ParsedGraph& graph,
                                                 bool some_parallel);

// One id a line, perhaps under a heading. Nothing if the first is no link's id.
[[nodiscard]] std::optional<std::vector<ParsedEdge>> ParseLinkIds(std::string_view text,
                                                                  const ParsedGraph& graph,
                                                                  bool some_parallel);

// Likewise for rows of an id and a cost, or what else the noun says.
[[nodiscard]] std::optional<std::vector<EdgeCost>> ParseCostsById(std::string_view text,
                                                                  const ParsedGraph& graph,
                                                                  const std::string& noun);

}  // namespace k2ga::formats

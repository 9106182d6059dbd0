#pragma once

#include "client/formats/nodes/name_index.h"
#include "client/formats/parsed_graph.h"

// Lists that are typed in the place of a file's name: ATTRIBUTE=VALUE, or names with commas
// between. VALUE may be several too. They throw FormatError.
namespace k2ga::formats {

[[nodiscard]] std::vector<uint32_t> TypedNodes(const std::string& text, const ParsedGraph& graph);

// The positions of the edges whose attribute has the value; nothing if the text is no such
// condition.
[[nodiscard]] std::optional<std::vector<uint32_t>> EdgesByAttribute(const std::string& text,
                                                                    const ParsedGraph& graph);

// Without the spaces around each.
[[nodiscard]] std::vector<std::string> SplitAtCommas(const std::string& text);

}  // namespace k2ga::formats

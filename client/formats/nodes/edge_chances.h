#pragma once

#include <absl/status/statusor.h>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// A chance as people write it: 0.15 or 15%. Throws FormatError, which calls it `subject`.
[[nodiscard]] double ParseChance(std::string_view text, const std::string& subject);

// One for each edge, from an attribute that must have been gathered. Every edge needs one.
[[nodiscard]] absl::StatusOr<std::vector<double>> ChancesFromAttribute(const std::string& name,
                                                                       const ParsedGraph& graph);

}  // namespace k2ga::formats

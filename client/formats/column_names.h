#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>

// What the names in a header say about its columns.
namespace k2ga::formats {

// Lower case, letters and digits only: "Source_ID" becomes "sourceid".
[[nodiscard]] std::string Simplify(std::string_view name);

// The source's and the target's positions, if the names are a known pair (source and target, from
// and to) or differ only in a final 1 and 2 or a and b.
[[nodiscard]] std::optional<std::pair<size_t, size_t>> FindEndpointColumns(
    std::span<const std::string> names);

// Whether a column holds something about an edge, and no node: id, weight, type and the like.
[[nodiscard]] bool IsAttributeName(std::string_view name);

}  // namespace k2ga::formats

#pragma once

#include <span>

#include "client/formats/tables/table_layout.h"

// Tables without a header that look like edge lists row by row, and are something else.
namespace k2ga::formats {

// Refuses rows of a node and its neighbours, and two long rows of sources and of targets.
void RefuseOtherShapes(std::string_view text, char delimiter, std::span<const SampleRow> rows);

// If `first` could be the numbers of nodes and edges, as "5 3" above exactly three edges between
// nodes up to 5, the number of nodes.
[[nodiscard]] std::optional<int64_t> AnnouncedNodes(std::string_view text, char delimiter,
                                                    const SampleRow& first);

}  // namespace k2ga::formats

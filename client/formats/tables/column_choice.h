#pragma once

#include "client/formats/tables/table_layout.h"

namespace k2ga::formats {

// The source's and the target's column, on the evidence of the header and the values. `width` is
// that of the widest row. Where the evidence is weak or conflicts, it throws a FormatError that
// shows the columns and gives the flags for each reading that is plausible.
[[nodiscard]] std::pair<size_t, size_t> ChooseEnds(std::string_view text, const TableLayout& layout,
                                                   size_t width, const ReadOptions& options);

}  // namespace k2ga::formats

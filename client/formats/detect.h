#pragma once

#include <string_view>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// The value of --format that suits a decoded file. The content decides, and where it cannot, the
// extension. Throws FormatError for a format that is recognised and not read.
[[nodiscard]] std::string_view DetectFormat(std::string_view text, const std::string& extension,
                                            const ReadOptions& options);

}  // namespace k2ga::formats

#pragma once

#include <string>
#include <vector>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// From a file's bytes to UTF-8 with \n line ends: follows a byte-order mark, an
// XML declaration or --encoding. Text that is none of these and not UTF-8 is taken as Windows-1252,
// with a note. Throws FormatError.
[[nodiscard]] std::string Decode(std::string bytes, const ReadOptions& options,
                                 std::vector<std::string>& notes);

[[nodiscard]] bool IsUtf8(std::string_view text);

// The UTF-8 of a code point; of U+FFFD if there is no such character.
[[nodiscard]] std::string EncodeUtf8(int64_t code_point);

}  // namespace k2ga::formats

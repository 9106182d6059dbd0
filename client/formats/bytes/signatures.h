#pragma once

#include <string_view>

// Files that hold no graph that can be read. Both throw a FormatError that says what the file is.
namespace k2ga::formats {

void RefuseBinaryFormats(std::string_view bytes);

// Error pages, and the pointers that stand in for large files.
void RefuseFailedDownloads(std::string_view text);

}  // namespace k2ga::formats

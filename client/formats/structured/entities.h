#pragma once

#include <string>
#include <string_view>

namespace k2ga::formats {

// Replaces the character entities of HTML 4's Latin-1 set and of XML, and numbered ones, by their
// characters. Any other & stays.
[[nodiscard]] std::string DecodeEntities(std::string_view text);

}  // namespace k2ga::formats

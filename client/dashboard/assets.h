#pragma once

#include <map>
#include <string>
#include <string_view>

namespace k2ga::dashboard {

// The files of web/ and the examples by name, compiled into the program by cmake/embed.cmake.
[[nodiscard]] const std::map<std::string, std::string_view>& Assets();

}  // namespace k2ga::dashboard

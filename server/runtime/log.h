#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

// One JSON object a line on standard error. Never log a token, a node's name, or an error message
// that may quote one.
namespace k2ga {

enum class LogLevel : uint8_t { kInfo, kWarning, kError };

using LogField = std::pair<std::string_view, std::variant<std::string, int64_t, double>>;

void SetLogLevel(LogLevel level);
void Log(LogLevel level, std::string_view event, std::initializer_list<LogField> fields = {});

}  // namespace k2ga

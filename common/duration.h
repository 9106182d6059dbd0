#pragma once

#include <absl/strings/numbers.h>
#include <absl/time/time.h>

#include <cmath>
#include <optional>
#include <string>

namespace k2ga {

// The seconds in "250ms", "10s", "1m30s", "2h" or a plain number of seconds.
inline std::optional<double> ParseSeconds(const std::string& text) {
  double seconds = 0;
  if (absl::Duration duration; absl::ParseDuration(text, &duration)) {
    seconds = absl::ToDoubleSeconds(duration);
  } else if (!absl::SimpleAtod(text, &seconds)) {
    return std::nullopt;
  }
  // Thirty years, so that any clock can add it.
  constexpr double kLongest = 1e9;
  if (!(std::abs(seconds) <= kLongest)) return std::nullopt;
  return seconds;
}

}  // namespace k2ga

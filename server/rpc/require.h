#pragma once

#include <absl/status/status.h>
#include <absl/strings/str_cat.h>

#include <string>

namespace k2ga {

// INVALID_ARGUMENT with the field, its value and the rule, unless that holds.
template <typename T>
absl::Status Require(bool holds, const std::string& field, T value, const char* rule) {
  if (holds) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(field, " is ", value, "; it must be ", rule));
}

}  // namespace k2ga

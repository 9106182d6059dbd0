#pragma once

#include <absl/status/status.h>
#include <absl/strings/str_cat.h>

#include <initializer_list>
#include <string>
#include <utility>

#include "common/status_macros.h"

namespace k2ga {

// INVALID_ARGUMENT with the field, its value and the rule, unless that holds.
template <typename T>
absl::Status Require(bool holds, const std::string& field, T value, const char* rule) {
  if (holds) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(field, " is ", value, "; it must be ", rule));
}

// Each field comes with whether it is set.
inline absl::Status RequireUnset(std::initializer_list<std::pair<const char*, bool>> fields,
                                 const char* rule) {
  for (const auto& [field, set] : fields) K2GA_RETURN_IF_ERROR(Require(!set, field, "set", rule));
  return absl::OkStatus();
}

}  // namespace k2ga

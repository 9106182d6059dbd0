#pragma once

#include "client/app/solve_settings.h"

namespace httplib {
struct Request;
}  // namespace httplib

// The page's form, as it is shown and posted.
namespace k2ga::dashboard {

[[nodiscard]] absl::StatusOr<formats::ParsedGraph> GraphOf(const httplib::Request& form);
[[nodiscard]] absl::StatusOr<app::SolveSettings> SettingsOf(const httplib::Request& form);

// The page, with a field for each option in place of the comments that mark their groups.
[[nodiscard]] std::string WithOptionFields(std::string_view page);

}  // namespace k2ga::dashboard

#pragma once

#include "client/app/solve_settings.h"

namespace httplib {
struct Request;
}  // namespace httplib

// The page's form, as it is posted.
namespace k2ga::dashboard {

[[nodiscard]] absl::StatusOr<formats::ParsedGraph> GraphOf(const httplib::Request& form);
[[nodiscard]] app::SolveSettings SettingsOf(const httplib::Request& form);

}  // namespace k2ga::dashboard

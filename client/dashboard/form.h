#pragma once

#include <memory>

#include "client/app/solve_settings.h"

namespace httplib {
struct Request;
}  // namespace httplib

// The page's form, as it is shown and posted.
namespace k2ga::dashboard {

struct Submission {
  std::shared_ptr<const formats::ParsedGraph> graph;
  app::SolveSettings settings;
};

[[nodiscard]] absl::StatusOr<Submission> SubmissionOf(const httplib::Request& form);

// The graph alone, read for the question in `settings`, whatever the other fields hold.
[[nodiscard]] absl::StatusOr<formats::ParsedGraph> GraphOf(const httplib::Request& form,
                                                           const app::SolveSettings& settings);

// The page, with a field for each option in place of the comments that mark their groups.
[[nodiscard]] std::string WithOptionFields(std::string_view page);

}  // namespace k2ga::dashboard

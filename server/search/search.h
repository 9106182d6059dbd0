#pragma once

#include <absl/status/statusor.h>

#include "server/search/stages/terms.h"

namespace k2ga {

// Gives a quick first answer however short the time, then improves it until a reason to end.
// FAILED_PRECONDITION if the problem's target is not reached. Throws Interrupted if abandoned.
[[nodiscard]] absl::StatusOr<SearchOutcome> Search(const Graph& graph, const Problem& problem,
                                                   const SearchOptions& options,
                                                   const SearchHooks& hooks, Executor& executor);

}  // namespace k2ga

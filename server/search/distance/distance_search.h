#pragma once

#include "server/search/stages/timetable.h"

namespace k2ga {

// Search for a problem with a distance. `search` finds sets of nodes that leave few connected
// pairs.
[[nodiscard]] absl::StatusOr<SearchOutcome> SearchWithinDistance(
    const Graph& graph, const Problem& problem, const SearchOptions& options,
    const SearchHooks& hooks, SearchFunction search, Executor& executor);

}  // namespace k2ga

#pragma once

#include "server/search/stages/timetable.h"

namespace k2ga {

// Search for a problem with an OrderGoal. The starts are orders. `search` finds sets of nodes.
[[nodiscard]] absl::StatusOr<SearchOutcome> SearchOrder(const Graph& graph, const Problem& problem,
                                                        const SearchOptions& options,
                                                        const SearchHooks& hooks,
                                                        SearchFunction search, Executor& executor);

}  // namespace k2ga

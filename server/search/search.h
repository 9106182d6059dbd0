#pragma once

#include "server/search/driver/driver.h"

namespace k2ga {

// Gives a quick first answer however short the time, then improves it until a reason to end. The
// problem's objective must have been prepared. FAILED_PRECONDITION if its target, or its order's
// end, is not reached. ABORTED if counting is slow and a stop came before the first answer. Throws
// Interrupted if abandoned.
[[nodiscard]] absl::StatusOr<SearchOutcome> Search(const Problem& problem,
                                                   const SearchOptions& options,
                                                   const SearchHooks& hooks, Executor& executor);

}  // namespace k2ga

#pragma once

#include <optional>
#include <vector>

#include "server/search/driver/curve.h"

namespace k2ga {

// The order of least area, by dynamic programming over the sets of removed nodes; nothing if that
// takes more than `most`. It goes by the search's units.
[[nodiscard]] std::optional<std::vector<NodeId>> OrderExactly(const Problem& problem, Work most,
                                                              Meter& meter);

}  // namespace k2ga

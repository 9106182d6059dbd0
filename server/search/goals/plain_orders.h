#pragma once

#include <optional>
#include <vector>

#include "server/search/driver/curve.h"

namespace k2ga {

// Each gives all the nodes that are not protected, and takes no notice of costs. O(n + m). A link's
// degree is the sum of its ends'.
[[nodiscard]] std::vector<NodeId> OrderByDegree(const Problem& problem, Meter& meter);
[[nodiscard]] std::vector<NodeId> OrderByAdaptiveDegree(const Problem& problem, Meter& meter);

// The order of least area, by dynamic programming over the sets of removed nodes; nothing if that
// takes more than `most`. It goes by the search's units.
[[nodiscard]] std::optional<std::vector<NodeId>> OrderExactly(const Problem& problem, Work most,
                                                              Meter& meter);

}  // namespace k2ga

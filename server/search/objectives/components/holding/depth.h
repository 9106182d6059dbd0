#pragma once

#include <span>
#include <vector>

#include "server/search/objectives/components/holding/remainder.h"

namespace k2ga {

// Each removed node's depth: what restoring it alone would take, as a multiple of what that saves.
// The parts around it would have to be merged, or its neighbours in them removed at `price` each.
// A node that another could replace has depth 1, and a hub between many parts has far more.
[[nodiscard]] std::vector<float> Depths(const Subproblem& subproblem,
                                        std::span<const NodeId> removed, double price,
                                        Meter& meter);

// Holds the removed nodes whose sureness passes `least`, the surest first, but leaves a tenth of
// the budget free.
[[nodiscard]] Remainder::Holding HoldSurest(const Subproblem& subproblem,
                                            std::span<const NodeId> removed,
                                            std::span<const float> sureness, double least);

}  // namespace k2ga

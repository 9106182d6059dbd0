#pragma once

#include <vector>

#include "server/runtime/random.h"
#include "server/search/objectives/components/order/window.h"

namespace k2ga {

// A sequence in which the window's nodes return: first what joins the fewest pairs for its cost, in
// batches. Once two components are joined the rest of their border returns for nothing, so the
// border shares that harm. Each call varies the rule a little.
[[nodiscard]] std::vector<Window::Item> SequenceGreedily(Window& window, Random& random,
                                                         Meter& meter);

}  // namespace k2ga

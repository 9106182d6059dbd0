#pragma once

#include <vector>

#include "server/runtime/random.h"
#include "server/search/objectives/components/order/regrowth.h"

namespace k2ga {

// How Resequence goes over an order.
struct Windows {
  NodeId width = 0;     // The nodes in each window.
  bool greedy = false;  // Whether each window is first tried in a greedy order.
  double moves_per_node = 0;
};

// Rearranges an order's nodes window by window, from its end. The area does not grow. Nodes that
// are of no use drift behind the point where the goal is met.
void Resequence(const OrderProblem& problem, const Windows& windows, std::vector<NodeId>& order,
                Random& random, Meter& meter);

}  // namespace k2ga

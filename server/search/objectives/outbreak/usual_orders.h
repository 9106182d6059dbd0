#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "server/problem/costs.h"
#include "server/search/objectives/outbreak/samples/percolation.h"

namespace k2ga {

// A rule that a person might follow. It takes no notice of costs.
struct UsualOrder {
  std::string_view name;
  std::function<std::vector<NodeId>(Meter&)> make;  // All that may be removed, the best first.
};

// The rules that suit the question, by degree first. They are the search's first answers, and what
// its result is compared with. `searched` is the graph whose nodes are the choices. All three must
// outlive the result.
[[nodiscard]] std::vector<UsualOrder> UsualOrders(const Percolation& percolation,
                                                  const Graph& searched, const Costs& costs);

}  // namespace k2ga

#include "server/search/goals/exact_order.h"

#include <algorithm>

namespace k2ga {

std::optional<std::vector<NodeId>> OrderExactly(const Problem& problem, Work most, Meter& meter) {
  constexpr size_t kMostNodes = 18;
  const Objective& objective = *problem.objective;
  const std::vector<NodeId> nodes = problem.costs.Removable();
  const Work each =
      std::max(objective.graph().traversal_work(), objective.count_work() - objective.shape().pass);
  if (nodes.size() > kMostNodes || each > most >> nodes.size()) return std::nullopt;
  // For each set: what it leaves, and the least area of all that follows it, with the next node.
  struct Rest {
    Amount area = 0;
    Value value = 0;
    int next = -1;
  };
  std::vector<Rest> rests(size_t{1} << nodes.size());
  std::vector<NodeId> order;
  for (size_t set = rests.size(); set-- > 0;) {
    meter.Spend(10 * std::ssize(nodes));
    order.clear();
    for (size_t i = 0; i < nodes.size(); ++i) {
      if ((set >> i & 1) != 0) order.push_back(nodes[i]);
    }
    Rest& rest = rests[set];
    rest.value = objective.Count(order, meter);
    for (int i = 0; i < std::ssize(nodes) && rest.value > problem.order()->end.value; ++i) {
      if ((set >> i & 1) != 0) continue;
      const Rest& after = rests[set | size_t{1} << i];
      const Amount area =
          problem.costs.AmountOfNode(nodes[i]) * static_cast<Amount>(after.value) + after.area;
      if (rest.next < 0 || area < rest.area) rest = {area, rest.value, i};
    }
  }
  for (size_t set = 0; rests[set].next >= 0; set |= size_t{1} << rests[set].next)
    order.push_back(nodes[rests[set].next]);
  return order;
}

}  // namespace k2ga

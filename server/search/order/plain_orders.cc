#include "server/search/order/plain_orders.h"

#include <algorithm>
#include <numeric>

#include "server/graph/peeling.h"
#include "server/search/problem/subproblem.h"

namespace k2ga {
namespace {

std::vector<NodeId> Removable(const OrderProblem& problem) {
  return Subproblem{problem.graph, problem.costs}.RemovableNodes();
}

}  // namespace

std::vector<NodeId> OrderByDegree(const OrderProblem& problem, Meter& meter) {
  const Graph& graph = problem.graph;
  meter.Spend(4 * Work{graph.node_count()});
  std::vector<NodeId> order = Removable(problem);
  std::vector<NodeId> places(graph.max_degree() + 1);
  for (const NodeId node : order) ++places[graph.Degree(node)];
  std::exclusive_scan(places.rbegin(), places.rend(), places.rbegin(), 0);
  for (const NodeId node : Removable(problem)) order[places[graph.Degree(node)]++] = node;
  return order;
}

std::vector<NodeId> OrderByAdaptiveDegree(const OrderProblem& problem, Meter& meter) {
  std::vector<NodeId> order =
      RemoveByAdaptiveDegree(problem.graph, problem.graph.node_count(), meter,
                             [&](NodeId node) { return problem.costs.IsProtected(node); });
  Extend(problem.graph, order, Removable(problem));
  return order;
}

std::vector<NodeId> OrderAtRandom(const OrderProblem& problem, Random& random) {
  std::vector<NodeId> order = Removable(problem);
  random.Shuffle(order);
  return order;
}

void Extend(const Graph& graph, std::vector<NodeId>& order, std::span<const NodeId> rest) {
  const std::vector<uint8_t> taken = Flags(graph, order);
  std::ranges::copy_if(rest, std::back_inserter(order),
                       [&](NodeId node) { return taken[node] == 0; });
}

std::optional<std::vector<NodeId>> OrderExactly(const OrderProblem& problem, Work most,
                                                Meter& meter) {
  constexpr size_t kMostNodes = 18;
  const std::vector<NodeId> nodes = Removable(problem);
  if (nodes.size() > kMostNodes || (problem.graph.traversal_work() << nodes.size()) > most)
    return std::nullopt;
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
    rest.value =
        ObjectiveOf(problem.objective, problem.graph, FindComponents(problem.graph, order, meter));
    for (int i = 0; i < std::ssize(nodes) && rest.value > problem.goal.cap; ++i) {
      if ((set >> i & 1) != 0) continue;
      const Rest& after = rests[set | size_t{1} << i];
      const Amount area = problem.CostOf(nodes[i]) * static_cast<Amount>(after.value) + after.area;
      if (rest.next < 0 || area < rest.area) rest = {area, rest.value, i};
    }
  }
  for (size_t set = 0; rests[set].next >= 0; set |= size_t{1} << rests[set].next)
    order.push_back(nodes[rests[set].next]);
  return order;
}

}  // namespace k2ga

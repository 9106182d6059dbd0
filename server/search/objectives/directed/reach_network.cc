#include "server/search/objectives/directed/reach_network.h"

#include <algorithm>
#include <utility>

namespace k2ga {

ReachNetwork::ReachNetwork(const Digraph& arrows, const Weighing& units,
                           std::span<const NodeId> sources, std::span<const uint8_t> closed,
                           bool backward, const Costs& costs, Meter& meter) {
  // With more nodes and arcs, the flows that set a price would take seconds.
  constexpr int64_t kLargest = 300'000;
  // Prices are whole numbers too, so a unit of weight is this many.
  constexpr Value kGrain = 10'000;
  constexpr int32_t kUnseen = -1;
  std::vector<int32_t> inlet(arrows.node_count(), kUnseen);
  const auto enters = [&](NodeId node) {
    return inlet[node] == kUnseen && (closed.empty() || closed[node] == 0) && ++inlet[node] == 0;
  };
  std::vector<NodeId> reached;
  std::ranges::copy_if(sources, std::back_inserter(reached), enters);
  const size_t first_other = reached.size();
  Flood(arrows, reached, enters, meter, backward);
  const auto weight_of = [&](NodeId node) { return kGrain * static_cast<Value>(units[node]); };
  network.grain = kGrain;
  for (const NodeId node : reached) network.demand += weight_of(node);

  const int32_t beyond = network.AddVertex(0);
  std::vector<int32_t> outlets;
  int64_t size = 0;
  for (const NodeId node : reached) {
    meter.Spend(4);
    if (size += 1 + std::ssize(arrows.Next(node, backward)); size > kLargest) {
      whole = false;
      network.balances[inlet[node] = beyond] -= weight_of(node);
      continue;
    }
    outlets.push_back(inlet[node] = network.AddVertex(-weight_of(node)));
    if (costs.IsProtected(node)) continue;
    inlet[node] = network.AddVertex(0);
    network.arcs.push_back({inlet[node], outlets.back(), network.demand, 0, node});
  }
  for (size_t i = 0; i < std::min(first_other, outlets.size()); ++i)
    network.arcs.push_back({CutNetwork::kSupplied, inlet[reached[i]], network.demand});
  if (first_other > outlets.size())
    network.arcs.push_back({CutNetwork::kSupplied, beyond, network.demand});
  for (size_t i = 0; i < outlets.size(); ++i) {
    const std::span<const NodeId> row = arrows.Next(reached[i], backward);
    meter.Spend(2 * Digraph::VisitWork(row));
    bool leads_beyond = false;
    for (const NodeId next : row) {
      if (inlet[next] == kUnseen || (inlet[next] == beyond && std::exchange(leads_beyond, true)))
        continue;
      network.arcs.push_back({outlets[i], inlet[next], network.demand});
    }
  }
}

}  // namespace k2ga

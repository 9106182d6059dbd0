#include "server/graph/components.h"

namespace k2ga {

Value Components::ConnectedPairs() const {
  Value pairs = 0;
  for (const NodeId size : sizes) pairs += Pairs(size);
  return pairs;
}

Components FindComponents(const Graph& graph, std::span<const NodeId> removed, Meter& meter) {
  constexpr int32_t kUnseen = -2;
  Components found;
  found.of_node.assign(graph.node_count(), kUnseen);
  for (const NodeId node : removed) found.of_node[node] = Components::kRemoved;

  std::vector<NodeId> queue(graph.node_count());
  for (NodeId start = 0; start < graph.node_count(); ++start) {
    if (found.of_node[start] != kUnseen) continue;
    const auto index = static_cast<int32_t>(found.sizes.size());
    found.of_node[start] = index;
    queue[0] = start;
    NodeId size = 1;
    for (NodeId head = 0; head < size; ++head) {
      graph.PrefetchAhead(std::span(queue).first(size), head);
      meter.Spend(4 + graph.Degree(queue[head]));
      for (const NodeId neighbour : graph.Neighbours(queue[head])) {
        if (found.of_node[neighbour] != kUnseen) continue;
        found.of_node[neighbour] = index;
        queue[size++] = neighbour;
      }
    }
    found.sizes.push_back(size);
  }
  return found;
}

}  // namespace k2ga

#include "server/graph/components.h"

namespace k2ga {

std::vector<NodeId> Components::Populations(NodeId end) const {
  std::vector<NodeId> counts(sizes.size(), 0);
  for (const int32_t index : std::span(of_node).first(end)) {
    if (index != kRemoved) ++counts[index];
  }
  return counts;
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
    Weight weight = graph.weighted() ? 0 : size;
    for (NodeId i = 0; graph.weighted() && i < size; ++i) {
      weight += graph.WeightOf(queue[i]);
      found.own_pairs += Pairs(graph.WeightOf(queue[i]));
    }
    found.sizes.push_back(weight);
  }
  return found;
}

}  // namespace k2ga

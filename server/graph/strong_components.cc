#include "server/graph/strong_components.h"

namespace k2ga {

Components FindStrongComponents(const Digraph& arrows, const Graph& graph,
                                std::span<const NodeId> removed, Meter& meter) {
  const std::vector<uint8_t> gone = Flags(graph, removed);
  std::vector<NodeId> kept = AllNodes(graph);
  std::erase_if(kept, [&](NodeId node) { return gone[node] != 0; });
  Components found;
  found.of_node.assign(graph.node_count(), Components::kRemoved);
  const auto add = [&](std::span<const NodeId> members) {
    Weight size = 0;
    for (const NodeId node : members) {
      found.of_node[node] = static_cast<int32_t>(found.sizes.size());
      size += graph.WeightOf(node);
      found.own_pairs += Pairs(graph.WeightOf(node));
    }
    found.sizes.push_back(size);
  };
  StrongSearch(arrows).Run(
      kept, [&](NodeId /*from*/, NodeId to) { return gone[to] == 0; }, add, meter);
  return found;
}

}  // namespace k2ga

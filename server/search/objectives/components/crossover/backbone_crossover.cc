#include "server/search/objectives/components/crossover/backbone_crossover.h"

namespace k2ga {

std::vector<NodeId> CrossBackbones(const Graph& graph, std::span<const NodeId> first,
                                   std::span<const NodeId> second, double probability,
                                   Random& random) {
  const std::vector<uint8_t> in_first = Flags(graph, first);
  const std::vector<uint8_t> in_second = Flags(graph, second);
  std::vector<NodeId> child;
  for (const NodeId node : first) {
    if (in_second[node] != 0 || random.Chance(probability)) child.push_back(node);
  }
  for (const NodeId node : second) {
    if (in_first[node] == 0 && random.Chance(probability)) child.push_back(node);
  }
  return child;
}

}  // namespace k2ga

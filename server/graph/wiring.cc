#include "server/graph/wiring.h"

namespace k2ga {

Digraph Wiring::Arrows(NodeId node_count, std::optional<NodeId> first_link, Meter& meter) const {
  std::vector<Edge> arcs;
  arcs.reserve((first_link ? 2 : 1) * links.size());
  for (int32_t link = 0; link < size(); ++link) {
    meter.Spend(2);
    const auto add = [&](NodeId from, NodeId to) {
      arcs.push_back({from, to});
      if (two_way[link] != 0) arcs.push_back({to, from});
    };
    const auto [from, to] = Leading(link);
    add(from, first_link ? *first_link + link : to);
    if (first_link) add(*first_link + link, to);
  }
  return {node_count, arcs, meter};
}

}  // namespace k2ga

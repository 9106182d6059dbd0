#include "server/graph/digraph.h"

#include <algorithm>
#include <numeric>

namespace k2ga {

Digraph::Rows::Rows(NodeId node_count, std::span<const Edge> arcs, NodeId Edge::*owner,
                    NodeId Edge::*other, Meter& meter)
    : first(node_count + 1), ends(arcs.size()) {
  for (const Edge& arc : arcs) {
    meter.Spend(1);
    ++first[arc.*owner];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  for (size_t i = arcs.size(); i-- > 0;) {
    meter.Spend(2);
    ends[--first[arcs[i].*owner]] = arcs[i].*other;
  }
}

std::vector<uint8_t> Reached(const Digraph& graph, std::span<const NodeId> starts,
                             std::span<const uint8_t> removed, Meter& meter) {
  std::vector<uint8_t> reached(graph.node_count());
  meter.Spend(1 + graph.node_count() / 16);
  const auto enters = [&](NodeId node) {
    return reached[node] == 0 && (removed.empty() || removed[node] == 0) && ++reached[node] != 0;
  };
  std::vector<NodeId> queue;
  std::ranges::copy_if(starts, std::back_inserter(queue), enters);
  Flood(graph, queue, enters, meter);
  return reached;
}

}  // namespace k2ga

#include "server/problem/expansion.h"

#include <numeric>

namespace k2ga {

Graph Expand(const Graph& graph, std::span<const Weight> weights, const Links* links,
             const std::vector<NodeId>* sources, Meter& meter) {
  std::vector<Weight> all(weights.begin(), weights.end());
  all.resize(graph.node_count(), 1);
  if (links == nullptr && sources == nullptr) return Graph(graph).Weighted(std::move(all));

  std::vector<Edge> edges;
  if (links == nullptr) {
    const Links direct(graph, meter);
    edges.assign(direct.edges().begin(), direct.edges().end());
  } else {
    edges.reserve(2 * links->edges().size());
    for (const auto [source, target] : links->edges()) {
      meter.Spend(2);
      const auto link = static_cast<NodeId>(all.size());
      edges.insert(edges.end(), {{source, link}, {link, target}});
      all.push_back(0);
    }
  }
  if (sources != nullptr) {
    for (const NodeId source : *sources) edges.push_back({source, static_cast<NodeId>(all.size())});
    all.push_back(std::reduce(all.begin(), all.end(), 1));
  }
  Graph expanded(static_cast<NodeId>(all.size()), edges, meter);
  return std::move(expanded).Weighted(std::move(all));
}

}  // namespace k2ga

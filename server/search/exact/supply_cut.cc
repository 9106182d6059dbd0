#include "server/search/exact/supply_cut.h"

#include <algorithm>

#include "server/graph/min_cut.h"

namespace k2ga {

SupplyCut CutAllSupply(const Subproblem& subproblem, Cost most, Meter& meter) {
  const Graph& graph = subproblem.graph;
  const NodeId n = graph.node_count();
  const NodeId hub =
      std::ranges::max(AllNodes(graph), {}, [&](NodeId node) { return graph.WeightOf(node); });
  const Components certain = FindComponents(graph, subproblem.RemovableNodes(), meter);

  // Each node is an entry and an exit, with its cost between them.
  MinCut network;
  network.Reset(2 * n + 1);
  const int32_t sink = 2 * n;
  network.AddSupply(2 * hub + 1, most + 1);
  network.AddSupply(sink, -most - 2);
  Weight lightest = graph.total_weight();
  for (NodeId node = 0; node < n; ++node) {
    meter.Spend(6 + 3 * Work{graph.Degree(node)});
    network.AddArcs(2 * node, 2 * node + 1, std::min(subproblem.costs.Of(node), MinCut::kInfinite),
                    0);
    for (const NodeId neighbour : graph.Neighbours(node))
      network.AddArcs(2 * node + 1, 2 * neighbour, MinCut::kInfinite, 0);
    if (graph.WeightOf(node) == 0 || certain.of_node[node] == certain.of_node[hub]) continue;
    network.AddArcs(2 * node + 1, sink, MinCut::kInfinite, 0);
    lightest = std::min(lightest, graph.WeightOf(node));
  }
  network.Solve(meter);

  SupplyCut cut{.next_tally = certain.Tally(subproblem.measure) + lightest};
  if (network.OnSinkSide(2 * hub + 1)) return cut;
  cut.nodes.emplace();
  for (NodeId node = 0; node < n; ++node) {
    if (!network.OnSinkSide(2 * node) && network.OnSinkSide(2 * node + 1))
      cut.nodes->push_back(node);
  }
  return cut;
}

}  // namespace k2ga

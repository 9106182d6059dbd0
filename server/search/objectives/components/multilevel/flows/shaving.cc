#include "server/search/objectives/components/multilevel/flows/shaving.h"

#include <algorithm>

#include "server/search/objectives/components/multilevel/flows/net_network.h"

namespace k2ga {
namespace {

// Vertex 0 is the core.
Grouping AroundCore(const std::vector<bool>& in_core) {
  Grouping groups{std::vector<int32_t>(in_core.size()), 1};
  for (size_t vertex = 0; vertex < in_core.size(); ++vertex)
    groups.of_vertex[vertex] = in_core[vertex] ? 0 : groups.count++;
  return groups;
}

// Whether each vertex stays with vertex 0.
std::vector<bool> CutOff(const Hypergraph& graph, double worth, double node_cost, MinCut& network,
                         Meter& meter) {
  network.Reset(graph.vertex_count());
  network.AddSupply(0, -1);
  for (VertexId vertex = 1; vertex < graph.vertex_count(); ++vertex) {
    meter.Spend(3);
    network.AddSupply(vertex,
                      CapacityOf(worth * static_cast<double>(graph.MassOf(vertex)) / node_cost));
  }
  std::vector<int32_t> free;
  for (NetId id = 0; id < graph.net_count(); ++id) {
    meter.Spend(10 + 4 * std::ssize(graph.Pins(id)));
    free.assign(graph.Pins(id).begin(), graph.Pins(id).end());
    const bool held = std::erase(free, 0) > 0;
    const auto cost = static_cast<double>(graph.net(id).cost);
    const double staying = std::max(0.0, cost - worth * static_cast<double>(graph.net(id).mass));
    AddNetSavings(network, free, held ? 0 : CapacityOf(cost / node_cost),
                  CapacityOf(staying / node_cost));
  }
  network.Solve(meter);
  std::vector<bool> stays(graph.vertex_count());
  for (VertexId vertex = 0; vertex < graph.vertex_count(); ++vertex)
    stays[vertex] = network.OnSinkSide(vertex);
  return stays;
}

}  // namespace

Shavings Shave(const Hypergraph& graph, const std::vector<bool>& in_core, ShavingSettings settings,
               Meter& meter) {
  auto [worth, step, least, most, node_cost] = settings;
  constexpr int kMaxCuts = 40;   // Bounds the time if the cost falls slowly.
  constexpr int kMaxRaises = 2;  // Of the first worth, a guess; each cuts the whole graph again.
  std::vector<int32_t> depth(graph.vertex_count(), 0);
  Grouping groups = AroundCore(in_core);
  Hypergraph rest = Contract(graph, groups, meter);
  MinCut network;
  bool begun = false;
  double last_worth = worth;
  for (int cuts = 0; cuts < kMaxCuts; ++cuts) {
    const Grouping kept = AroundCore(CutOff(rest, worth, node_cost, network, meter));
    Hypergraph smaller = Contract(rest, kept, meter);
    Cost cost = 0;
    for (const NetId net : smaller.Nets(0)) cost += smaller.net(net).cost;
    // A first cut well below `least` would leave no larger set to choose from.
    if (cost <= least - least / 4 && cuts < kMaxRaises && !begun) {
      const double raise = 2 * static_cast<double>(least) / static_cast<double>(1 + cost);
      worth *= std::clamp(raise, 1.7, 4.0);  // Enough to matter; a huge cut is slow to shrink.
      continue;
    }
    begun = true;
    rest = std::move(smaller);
    groups.of_vertex = ToVertices(groups, kept.of_vertex);
    meter.Spend(2 * Work{graph.vertex_count()});
    last_worth = worth;
    worth *= cost / 2 > least ? std::min(0.5, step) : step;
    if (cost > most) continue;
    for (size_t vertex = 0; vertex < depth.size(); ++vertex)
      depth[vertex] += groups.of_vertex[vertex] != 0 ? 1 : 0;
    if (cost <= least) break;
  }
  return {std::move(depth), last_worth, rest.MassOf(0)};
}

}  // namespace k2ga

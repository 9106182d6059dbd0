#include "server/search/objectives/components/exact/kernel.h"

#include <algorithm>

namespace k2ga {
namespace {

enum class Fate : uint8_t { kOpen, kNeeded, kKept, kRemoved };

// Whether the node need never be removed: any kept neighbour could be removed in its place, and if
// none is kept it could be restored for nothing. Its neighbours must then stay choices.
bool IsOutdoneByAllNeighbours(const Subproblem& subproblem, std::span<const Fate> fates,
                              NodeId node, Meter& meter) {
  constexpr int32_t kMostNeighbours = 40;  // The test is quadratic in the degree.
  const Graph& graph = subproblem.graph;
  return graph.Degree(node) <= kMostNeighbours &&
         std::ranges::all_of(graph.Neighbours(node), [&](NodeId other) {
           return fates[other] != Fate::kKept &&
                  subproblem.costs.Of(other) <= subproblem.costs.Of(node) &&
                  (graph.Degree(node) == 1 || graph.WeightOf(other) >= graph.WeightOf(node)) &&
                  Covers(graph, other, node, meter);
         });
}

std::vector<Fate> DecideFates(const Subproblem& subproblem, Cost budget, Meter& meter) {
  const Graph& graph = subproblem.graph;
  std::vector<Fate> fates(graph.node_count(), Fate::kOpen);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (subproblem.costs.Of(node) > budget) fates[node] = Fate::kKept;
    if (subproblem.costs.Of(node) == 0) fates[node] = Fate::kRemoved;
  }
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(4);
    if (fates[node] != Fate::kOpen || !IsOutdoneByAllNeighbours(subproblem, fates, node, meter))
      continue;
    fates[node] = Fate::kKept;
    for (const NodeId other : graph.Neighbours(node)) {
      if (fates[other] == Fate::kOpen) fates[other] = Fate::kNeeded;
    }
  }
  return fates;
}

}  // namespace

bool Covers(const Graph& graph, NodeId other, NodeId node, Meter& meter) {
  return graph.Degree(other) >= graph.Degree(node) &&
         std::ranges::all_of(graph.Neighbours(node), [&](NodeId neighbour) {
           meter.Spend(5);
           return neighbour == other ||
                  std::ranges::binary_search(graph.Neighbours(other), neighbour);
         });
}

Kernel::Kernel(const Subproblem& subproblem, Cost budget, Meter& meter)
    : graph(Reduce(subproblem, budget, meter)) {}

Graph Kernel::Reduce(const Subproblem& subproblem, Cost budget, Meter& meter) {
  const Graph& whole = subproblem.graph;
  const std::vector<Fate> fates = DecideFates(subproblem, budget, meter);
  std::vector<NodeId> number(whole.node_count(), kNoNode);
  std::vector<Weight> weights;
  for (NodeId node = 0; node < whole.node_count(); ++node) {
    if (fates[node] == Fate::kRemoved) free.push_back(node);
    if (fates[node] == Fate::kRemoved || fates[node] == Fate::kKept) continue;
    number[node] = choices();
    original.push_back(node);
    costs.push_back(subproblem.costs.Of(node));
    weights.push_back(whole.WeightOf(node));
  }
  inner.assign(choices(), 0);
  std::vector<NodeId> absent = free;
  absent.insert(absent.end(), original.begin(), original.end());
  const Components groups = FindComponents(whole, absent, meter);
  constant = groups.ConnectedPairs();

  std::vector<Edge> edges;
  // For each group, the first choice beside it, and its own number once there is a second.
  std::vector<Edge> seen(groups.sizes.size(), {kNoNode, kNoNode});
  for (NodeId choice = 0; choice < choices(); ++choice) {
    meter.Spend(4 + 2 * Work{whole.Degree(original[choice])});
    for (const NodeId neighbour : whole.Neighbours(original[choice])) {
      if (number[neighbour] > choice) edges.push_back({choice, number[neighbour]});
      const int32_t group = groups.of_node[neighbour];
      if (group == Components::kRemoved) continue;
      auto& [first, own] = seen[group];
      if (first == kNoNode) first = choice;
      if (first == choice) continue;
      if (own == kNoNode) {
        own = static_cast<NodeId>(weights.size());
        weights.push_back(groups.sizes[group]);
        edges.push_back({first, own});
      }
      edges.push_back({choice, own});
    }
  }
  for (size_t group = 0; group < seen.size(); ++group) {
    const auto [first, own] = seen[group];
    if (first == kNoNode || own != kNoNode) continue;
    inner[first] += Value{weights[first]} * groups.sizes[group];
    weights[first] += groups.sizes[group];
  }
  Graph reduced(static_cast<NodeId>(weights.size()), edges, meter);
  return std::move(reduced).Weighted(std::move(weights));
}

double Kernel::PairsLeftBy(const Removal& removal, const Graph& whole, Meter& meter) const {
  const std::vector<uint8_t> removed = Flags(whole, removal.nodes);
  std::vector<NodeId> own;
  for (NodeId node = 0; node < choices(); ++node) {
    if (removed[original[node]] != 0) own.push_back(node);
  }
  return static_cast<double>(Measure().Of(FindComponents(graph, own, meter).Populations(size())));
}

std::vector<NodeId> Kernel::Expand(std::span<const NodeId> nodes) const {
  std::vector<NodeId> whole = free;
  for (const NodeId node : nodes) whole.push_back(original[node]);
  return whole;
}

}  // namespace k2ga

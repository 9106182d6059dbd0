#pragma once

#include <optional>

#include "server/search/objectives/components/multilevel/hypergraph.h"

namespace k2ga {

// A graph as a hypergraph, without the nodes that are not worth removing. Immutable.
//
// What is left of a clique is connected, so each clique of a cover can be one vertex and nothing is
// lost. A node whose neighbours form one clique then has no net, and twins share one. Protected
// nodes get no net either, nor do light pieces that hang on one node, nor the insides of chains but
// for one node in each light stretch: the cliques around such a node are one vertex. A heavy node
// gets a vertex of its own as a further pin, so that it can be cut by itself.
class FoldedGraph {
 public:
  // Pieces and stretches that weigh up to `light` are folded. O(n + m).
  FoldedGraph(const Graph& graph, const Costs& costs, Mass light, Meter& meter);

  [[nodiscard]] const Hypergraph& hypergraph() const { return *hypergraph_; }

  // The nodes that have a net.
  [[nodiscard]] std::vector<NodeId> UnfoldedNodes() const;

  // The nodes of the nets that `parts` cuts.
  [[nodiscard]] std::vector<NodeId> CutNodes(std::span<const int32_t> parts, Meter& meter) const;

  // The parts that removing these nodes leaves. Where a folded node is among them, a node beside
  // it is cut in its place.
  [[nodiscard]] Grouping PartsWithout(std::span<const NodeId> removed, Meter& meter) const;

 private:
  const Graph& graph_;
  std::optional<Hypergraph> hypergraph_;
  std::vector<NetId> net_of_node_;      // Or kNone.
  std::vector<VertexId> home_of_node_;  // A vertex that it touches, or kNone.
};

}  // namespace k2ga

#pragma once

#include <vector>

#include "server/graph/locality.h"
#include "server/problem/costs.h"

namespace k2ga {

// A problem whose nodes are numbered so that neighbours are near each other in memory. On a large
// graph that makes a walk several times faster than an arbitrary numbering does.
class Renumbering {
 public:
  Renumbering(const Graph& graph, const Costs& costs, Meter& meter)
      : original_(LocalOrder(graph, meter)),
        renumbered_(Positions(original_)),
        graph_(graph.Renumbered(original_, meter)),
        costs_(costs.Renumbered(original_)) {}

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const Costs& costs() const { return costs_; }

  [[nodiscard]] std::vector<NodeId> ToOriginal(std::vector<NodeId> nodes) const {
    for (NodeId& node : nodes) node = original_[node];
    return nodes;
  }
  [[nodiscard]] std::vector<NodeId> FromOriginal(std::vector<NodeId> nodes) const {
    for (NodeId& node : nodes) node = renumbered_[node];
    return nodes;
  }

 private:
  std::vector<NodeId> original_;
  std::vector<NodeId> renumbered_;
  Graph graph_;
  Costs costs_;
};

}  // namespace k2ga

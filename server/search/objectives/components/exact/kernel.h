#pragma once

#include <span>
#include <vector>

#include "server/search/objectives/components/construction/subproblem.h"

namespace k2ga {

// A subproblem about connected pairs, reduced. For any removal, one of the kernel's is as good.
//
// Nodes that cost nothing are removed. Those that need never be are kept: the protected, the
// unaffordable, and some whose neighbours form a clique and are each as good a choice. Each group
// of kept nodes becomes one, or part of its only neighbour.
//
// The tally is `constant`, plus `inner` of each kept node, plus the graph's connected pairs.
struct Kernel {
  // O(n + m), for removals that cost up to `budget`.
  Kernel(const Subproblem& subproblem, Cost budget, Meter& meter);

  [[nodiscard]] NodeId size() const { return graph.node_count(); }
  // The nodes from here on are groups, which stay.
  [[nodiscard]] NodeId choices() const { return static_cast<NodeId>(original.size()); }
  // The subproblem's nodes for these choices, with the free ones.
  [[nodiscard]] std::vector<NodeId> Expand(std::span<const NodeId> nodes) const;
  // About how many pairs of the kernel's nodes stay connected, whatever their weights.
  [[nodiscard]] double PairsLeftBy(const Removal& removal, const Graph& whole, Meter& meter) const;

  std::vector<NodeId> free;  // The subproblem's nodes that cost nothing.
  // These three have one entry for each choice.
  std::vector<NodeId> original;
  std::vector<Cost> costs;
  std::vector<Value> inner;
  Value constant = 0;
  Graph graph;

 private:
  Graph Reduce(const Subproblem& subproblem, Cost budget, Meter& meter);
};

// Whether each neighbour of `node` is `other` or a neighbour of `other`.
[[nodiscard]] bool Covers(const Graph& graph, NodeId other, NodeId node, Meter& meter);

}  // namespace k2ga

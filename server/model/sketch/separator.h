#pragma once

#include <vector>

#include "server/graph/components.h"

namespace k2ga {

// Some removed nodes and the parts that they leave.
struct Separator {
  Separator(const Graph& graph, std::vector<NodeId> removed, Meter& meter)
      : nodes(std::move(removed)), parts(FindComponents(graph, nodes, meter)) {}

  std::vector<NodeId> nodes;
  Components parts;
};

// What came of restoring a separator's nodes.
struct Joining {
  std::vector<NodeId> restored;  // In order.
  double price = 0;              // The most pairs for each node that a border had to cost.
};

// Restores whole borders, first those that connect the fewest pairs for each of their nodes, until
// no more than `keep` nodes are removed.
Joining JoinParts(const Graph& graph, int64_t keep, Separator& separator, Meter& meter);

}  // namespace k2ga

#pragma once

#include <optional>
#include <vector>

#include "server/graph/measure.h"
#include "server/search/problem/costs.h"
#include "server/search/problem/removal.h"

namespace k2ga {

// What the operators work on: the least tally within a budget, or the least cost within a limit on
// the tally. Every form of Problem is one of these, or a series of them.
struct Subproblem {
  const Graph& graph;
  const Costs& costs;
  Cost budget = 0;  // At most the total cost. Not used with a limit.
  Measure measure;
  std::optional<Value> limit;

  // The paper's problem: connected pairs under a budget of k nodes.
  [[nodiscard]] bool plain() const {
    return costs.uniform() && !limit && measure.kind() == Measure::Kind::kPairs;
  }

  [[nodiscard]] Value ValueOf(Value tally, Cost cost) const {
    if (limit) return tally <= *limit ? cost : Removal::kNone;
    return cost <= budget ? tally : Removal::kNone;
  }

  [[nodiscard]] Removal MakeRemoval(std::vector<NodeId> nodes, Value tally) const {
    const Value value = ValueOf(tally, costs.Of(nodes));
    return {std::move(nodes), value, tally};
  }

  [[nodiscard]] std::vector<NodeId> RemovableNodes() const {
    std::vector<NodeId> nodes = AllNodes(graph);
    std::erase_if(nodes, [this](NodeId node) { return costs.IsProtected(node); });
    return nodes;
  }
};

}  // namespace k2ga

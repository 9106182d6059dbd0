#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "server/graph/measure.h"
#include "server/search/costs.h"

namespace k2ga {

// Nodes to remove, and the exact value of what the problem minimises.
struct Solution {
  static constexpr Objective kNone = std::numeric_limits<Objective>::max();

  std::vector<NodeId> nodes;
  Objective objective = kNone;  // kNone unless the nodes are feasible.
  Objective score = 0;          // The problem's measure of what they leave.

  [[nodiscard]] bool found() const { return objective != kNone; }
};

// What the operators work on: the least score within a budget, or the least cost within a limit on
// the score. Every form of Question is one of these, or a series of them.
struct Problem {
  const Graph& graph;
  const Costs& costs;
  Cost budget = 0;  // At most the total cost. Not used with a limit.
  Measure measure;
  std::optional<Objective> limit;

  // The paper's problem: connected pairs under a budget of k nodes.
  [[nodiscard]] bool plain() const {
    return costs.uniform() && !limit && measure.kind() == Measure::Kind::kPairs;
  }

  [[nodiscard]] Objective ObjectiveOf(Objective score, Cost cost) const {
    if (limit) return score <= *limit ? cost : Solution::kNone;
    return cost <= budget ? score : Solution::kNone;
  }

  [[nodiscard]] Solution MakeSolution(std::vector<NodeId> nodes, Objective score) const {
    const Objective objective = ObjectiveOf(score, costs.Of(nodes));
    return {std::move(nodes), objective, score};
  }

  [[nodiscard]] std::vector<NodeId> RemovableNodes() const {
    std::vector<NodeId> nodes = AllNodes(graph);
    std::erase_if(nodes, [this](NodeId node) { return costs.IsProtected(node); });
    return nodes;
  }
};

}  // namespace k2ga

#pragma once

#include <span>
#include <vector>

#include "server/graph/index_set.h"
#include "server/search/objectives/general/general_objective.h"

namespace k2ga {

// Anneals a removal under a budget, for any objective that can tell a node's effect.
//
// A move restores a node and removes the best of a few others. An effect is dear to count, so those
// are drawn mostly by the effect that each had when it was last counted, at first by a guess.
class Exchanges {
 public:
  // `start` has this value, and may be over the budget. Setting up takes a tenth of `length`.
  Exchanges(const GeneralObjective& objective, const Costs& costs, Cost budget,
            std::span<const NodeId> start, Value value, RunLength length, Trial& trial,
            Workspace& workspace);

  // Moves toward another removal by taking on a random share of its nodes.
  void Adopt(std::span<const NodeId> nodes);

  // The heat is in units of the least effects among the removed nodes, and falls to nothing.
  void Anneal(double heat);

 private:
  struct Choice {
    NodeId node = kNoNode;
    Value effect = 0;
  };

  Value Count(NodeId node);
  void Toggle(NodeId node, Value effect);
  [[nodiscard]] double Worth(NodeId node) const;
  void Rank();
  // Of a few removed nodes other than `but`, the one that is worth least.
  [[nodiscard]] NodeId DrawRemoved(NodeId but = kNoNode, double fewest_draws = 1);
  [[nodiscard]] NodeId DrawKept(NodeId near);
  // The best for its cost of some kept nodes that the spare budget allows.
  [[nodiscard]] Choice ChooseKept(NodeId restored, Work work);
  // Restores and removes nodes until the budget is just met.
  void Settle();
  void Move(double temperature);
  void Offer();

  const Graph& graph_;
  const Costs& costs_;
  const RunLength length_;
  Effects& state_;
  Trial& trial_;
  Random& random_;
  Meter& meter_;
  IndexSet removed_;
  Value tally_;
  Cost spare_;
  Cost cheapest_ = 0;
  std::vector<double> effects_;
  std::vector<NodeId> ranked_;
  Work next_ranking_ = 0;
  std::vector<NodeId> toggled_;  // In the current move.
};

}  // namespace k2ga

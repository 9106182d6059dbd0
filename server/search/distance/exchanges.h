#pragma once

#include <span>
#include <vector>

#include "server/search/distance/near_pairs.h"
#include "server/search/local_search/index_set.h"
#include "server/search/trials/trial.h"

namespace k2ga {

// Anneals a removal for the pairs within a distance, under the subproblem's budget.
//
// A move restores a node and removes the best of a few others. An effect is dear to count, so those
// are drawn mostly by the effect that each had when it was last counted, at first by its path load.
class Exchanges {
 public:
  // `start` has its pairs as its tally, and may be over the budget. Setting up takes about `work`.
  Exchanges(const Subproblem& subproblem, int32_t distance, const Removal& start, Work work,
            NearPairs& pairs, Trial& trial);

  // Moves toward another removal by taking each of its nodes with this probability.
  void Adopt(std::span<const NodeId> nodes, double probability);

  // The heat is in units of the least effects among the removed nodes, and falls to nothing.
  void Anneal(double heat, Work work);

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

  const Subproblem& subproblem_;
  const Graph& graph_;
  NearPairs& pairs_;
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

#pragma once

#include <vector>

#include "server/search/objectives/components/construction/subproblem.h"
#include "server/search/objectives/components/exact/kernel.h"
#include "server/search/objectives/general/ceilings.h"

namespace k2ga {

// Sends pairs of a kernel's nodes along paths. A pair stays connected unless its path is hit, so
// the number of pairs through a node is its ceiling (see Ceilings). Each round prices the nodes by
// their ceilings so far and takes the cheapest paths, and the rounds are averaged: that tends to
// the bound of the path model's linear program, with no rows to hold.
class Routing {
 public:
  // With `by_trees`, a round sends all pairs over one spanning forest. That takes one pass instead
  // of one for each node, and many more rounds.
  Routing(const Kernel& kernel, bool by_trees);

  // Goes on until the meter has reached `end`.
  void Advance(Cost budget, Work end, Random& random, Meter& meter);

  // The average of the whole rounds, or what there is of the first.
  [[nodiscard]] Ceilings Average(Meter& meter) const;
  [[nodiscard]] int64_t rounds() const { return rounds_; }

 private:
  // Sets each node's length from its ceiling. A path of length 1 or more is not worth taking.
  void Price(Cost budget, Meter& meter);
  // Leaves the shortest-path tree within `reach` of the root in reached_, parents first.
  void Grow(NodeId root, double reach, Meter& meter);
  void SendFrom(NodeId source, Meter& meter);
  void SendOverForest(Meter& meter);
  void EndRound();

  const Kernel& kernel_;
  const Graph& graph_;
  const bool by_trees_;
  std::vector<double> length_;
  // Later rounds weigh more. The last entry of each is the total.
  std::vector<double> past_;
  std::vector<double> current_;
  double past_weight_ = 0;
  int64_t rounds_ = 0;
  std::vector<NodeId> sources_;
  size_t sent_ = 0;  // The sources done in this round.

  std::vector<NodeId> reached_;
  std::vector<NodeId> parent_;  // kNoNode outside the tree.
  std::vector<double> below_;
};

}  // namespace k2ga

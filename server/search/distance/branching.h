#pragma once

#include <span>
#include <vector>

#include "server/search/distance/near_pairs.h"
#include "server/search/trials/trial.h"

namespace k2ga {

// Branch and bound on which nodes are removed, with their path loads as the bound. It works on the
// whole graph, which has `initial` pairs within the distance, under the subproblem's budget.
class Branching {
 public:
  Branching(const Subproblem& subproblem, int32_t distance, NearPairs& pairs, Trial& trial)
      : subproblem_(subproblem), distance_(distance), pairs_(pairs), trial_(trial) {}

  // No removal leaves fewer pairs than this.
  [[nodiscard]] Value Bound(Value initial);

  // If this returns, the trial has the best removal of those that leave fewer than `to_beat`.
  void Exhaust(Value initial, Value to_beat);

 private:
  struct Candidate {
    NodeId node;
    Value load;
    Cost cost;
  };

  void Begin();
  // Those that are open, affordable and of any use, by falling load for their cost.
  [[nodiscard]] std::vector<Candidate> Candidates(Cost budget);
  [[nodiscard]] static Value MostParted(std::span<const Candidate> candidates, Cost budget);
  void Branch(Value left, Cost budget);

  const Subproblem& subproblem_;
  int32_t distance_;
  NearPairs& pairs_;
  Trial& trial_;
  Value to_beat_ = 0;
  std::vector<NodeId> removed_;
  std::vector<uint8_t> spared_;
};

}  // namespace k2ga

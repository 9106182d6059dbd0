#pragma once

#include "server/runtime/random.h"
#include "server/search/objectives/priced_cuts/cut_network.h"
#include "server/search/schedule/deadline.h"

namespace k2ga {

// Improves a removal under a budget, one region at a time. All vertices outside the region stay on
// their side of the cut, which leaves a network so small that CutBranching soon solves it. A region
// is a few balls: some around removed arcs, whose cost it may spend anew, and some elsewhere.
class Recutting {
 public:
  // `start` must be within the budget. Those of its choices that the network lacks stay removed.
  // All arguments must outlive this.
  Recutting(const CutNetwork& network, const Costs& costs, Cost budget,
            std::span<const NodeId> start, Random& random, Meter& meter);

  // Tries regions until one gives a better removal, or the run is over. Says which.
  bool Improve(const Pacer& pacer);

  [[nodiscard]] std::vector<NodeId> choices() const;
  // The flow that they leave, in the network's own units.
  [[nodiscard]] Value value() const { return value_; }

 private:
  static constexpr int32_t kOutside = -1;

  void IndexArcs();
  // Counts the flow, and restores the arcs that are not in its cut.
  void Settle();
  void ChooseRegion();
  void AddBall(int32_t centre, int32_t size);
  // The region as a network, in which the removed arcs that touch it are whole again.
  [[nodiscard]] CutNetwork Contract();
  [[nodiscard]] std::span<const int32_t> ArcsAt(int32_t vertex) const {
    return {incident_.data() + first_[vertex], incident_.data() + first_[vertex + 1]};
  }
  [[nodiscard]] bool Touches(int32_t arc) const {
    const CutNetwork::Arc& ends = network_.arcs[arc];
    return local_[ends.from] != kOutside || local_[ends.to] != kOutside;
  }
  [[nodiscard]] Cost CostOf(int32_t arc) const { return costs_.Of(network_.arcs[arc].choice); }

  const CutNetwork& network_;
  const Costs& costs_;
  Random& random_;
  Meter& meter_;
  NetworkCut cut_;
  Cost budget_;                 // For the arcs.
  std::vector<NodeId> others_;  // Removed, and no arcs.
  std::vector<int32_t> removed_;
  std::vector<uint8_t> is_removed_;
  std::vector<std::pair<NodeId, int32_t>> by_choice_;  // The arcs that have one, sorted.
  std::vector<int32_t> first_;                         // Of each vertex's arcs among `incident_`.
  std::vector<int32_t> incident_;
  std::vector<int32_t> region_;
  std::vector<int32_t> local_;  // Each vertex's number in the region's network.
  Value value_ = 0;
};

}  // namespace k2ga

#pragma once

#include "server/search/objectives/directed/strong/strong_objective.h"

namespace k2ga {

// Puts back each node that joins nothing and has a place in the order of the strong components. The
// value stays as it is, unless it is the number of components of a removal of nodes. O(n + m).
void RestoreWhatFits(const StrongObjective& objective, std::vector<NodeId>& nodes, Meter& meter);

// The nodes with most paths of two arcs through them for their cost, one after another, while all
// that are then on no cycle are peeled off. It ends once the budget is spent or no cycle is left.
[[nodiscard]] std::vector<NodeId> RemoveByPaths(const StrongObjective& objective,
                                                const Costs& costs, Cost budget, Meter& meter);

// Greedy changes to a removal: the nodes that part most go, and those that join least return. Each
// round ranks the nodes anew, and there are as many rounds as the work allows.
class Regrowing {
 public:
  // The first `held` nodes of a removal stay removed. All arguments must outlive this.
  Regrowing(const StrongObjective& objective, const Costs& costs, size_t held, Meter& meter)
      : objective_(objective),
        costs_(costs),
        held_(held),
        meter_(meter),
        parts_(objective.arrows(), objective.units()) {}

  // Brings the nodes just within the constraint, if it can be met.
  [[nodiscard]] Removal Settle(std::vector<NodeId> nodes, const Constraint& constraint, Work work);
  // Puts back nodes for as long as the value stays within the limit.
  void RestoreWithin(Value limit, std::vector<NodeId>& nodes, Work work);
  // Arranges those that are not held: the one that joins least last, and so on to the front.
  void Sequence(std::vector<NodeId>& nodes, Work work);

 private:
  [[nodiscard]] int64_t RoundsIn(Work work, Work passes) const;
  // Sorts those that are not held by falling pairs that they would join, for their cost. Any that
  // alone would pass `limit` come first, and it gives the number of the others.
  size_t RankRemoved(std::span<NodeId> nodes, Value limit = Removal::kNone);
  // The kept nodes that may be removed and are of any use, the best for its cost first.
  [[nodiscard]] std::vector<NodeId> RankKept(std::span<const NodeId> nodes, Value cap);
  void RestoreDownTo(Cost budget, std::vector<NodeId>& nodes, Work work);
  void Spend(Cost budget, std::vector<NodeId>& nodes, Work work);
  void RemoveDownTo(Value limit, std::vector<NodeId>& nodes, Work work);

  const StrongObjective& objective_;
  const Costs& costs_;
  const size_t held_;
  Meter& meter_;
  StrongParts parts_;
};

}  // namespace k2ga

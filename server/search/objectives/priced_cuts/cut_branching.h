#pragma once

#include "server/search/objectives/priced_cuts/cut_network.h"

namespace k2ga {

// Branch and bound for the removal that leaves the least flow under a budget. It can pause.
//
// At any price for a unit of cost, let each arc count for the less of its capacity and its price.
// The minimum cut, less the price of the budget, is then a bound. Each such cut also gives a
// removal: the widest of its arcs that the budget buys. Where the best price leaves a gap, one arc
// is removed in one branch and spared in the other. Values are in the network's own units.
class CutBranching {
 public:
  // The network and the costs must outlive this.
  CutBranching(const CutNetwork& network, const Costs& costs, Cost budget, Meter& meter);

  // From now on it seeks only values below this.
  void Beat(Value value) { to_beat_ = std::min(to_beat_, value); }
  // Goes on for about `work`, and for at least one branch. True once all have been seen.
  bool Advance(Work work, Meter& meter);

  // The choices of the best removal that it has found below all values to beat. They leave no more
  // than to_beat() did then.
  [[nodiscard]] const std::optional<std::vector<NodeId>>& best() const { return best_; }
  [[nodiscard]] Value to_beat() const { return to_beat_; }
  // No removal leaves less.
  [[nodiscard]] Value bound() const;

 private:
  enum class State : uint8_t { kOpen, kRemoved, kSpared };
  struct Decision {
    int32_t arc;
    Value bound;  // Of the branch in which it was made.
    double price;
  };
  // A cut, as the bound that it gives at each price: value + price * overspend.
  struct Line {
    long double value = 0;
    long double overspend = 0;
    std::vector<int32_t> bought;  // The arcs whose price is below their capacity.
  };

  [[nodiscard]] Cost CostOf(int32_t arc) const { return costs_.Of(network_.arcs[arc].choice); }
  [[nodiscard]] bool IsOpen(int32_t arc) const {
    return states_[arc] == State::kOpen && CostOf(arc) <= budget_;
  }
  // The arc to branch on, unless the bound rules this branch out.
  std::optional<int32_t> Bound(Meter& meter);
  Line CutAtPrice(Meter& meter);
  // Spends the budget on the cut's open arcs. With none of them removed it has this value.
  void Fill(long double value, Meter& meter);
  [[nodiscard]] int32_t ChooseArc(const Line& over, const Line& under) const;
  void Backtrack();

  const CutNetwork& network_;
  const Costs& costs_;
  NetworkCut cut_;
  std::vector<int32_t> removable_;
  std::vector<State> states_;
  std::vector<Decision> trail_;
  std::vector<std::pair<Value, int32_t>> crossing_;  // The cut's open arcs, with their capacities.
  Cost budget_;                                      // What this branch has left.
  Value bound_ = 0;                                  // Of this branch.
  double price_ = 0;
  Value to_beat_;
  std::optional<std::vector<NodeId>> best_;
  bool done_ = false;
};

// The choices of a priced cut that leaves a flow of at most `limit`, at about the highest price at
// which there is one. Empty if there is none.
[[nodiscard]] std::vector<NodeId> CutDownTo(Value limit, const CutNetwork& network,
                                            const Costs& costs, Meter& meter);

}  // namespace k2ga

#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// Costs are whole multiples of a unit, so that sums are exact and 0.1 + 0.2 fits a budget of 0.3.
using Cost = int64_t;

// What removing each node costs, and which nodes may not be removed. Immutable.
//
// An amount that ends within the first 15 digits of the total is held exactly. Any other, such as
// 2/3, is rounded down, so that whatever fits a budget still does and a proof holds. If that would
// lose more than a billionth of it, it is rounded up instead, and nothing can be proven.
class Costs {
 public:
  // Stands for a protected node in the constructor's list.
  static constexpr double kProtected = -1;

  // Every node costs 1.
  explicit Costs(NodeId node_count) : node_count_(node_count), total_(node_count) {}

  // One finite amount for each node. A huge one, which means "never", must not round the others
  // away. So a node that is dearer than `budget` is protected; and without a budget, amounts that
  // tower over all lower ones together are brought nearer to them.
  explicit Costs(std::span<const double> amounts,
                 double budget = std::numeric_limits<double>::infinity());

  // The next three give whole units only, for the search.
  // The costs of `nodes`, none protected, followed by protected nodes up to `node_count`.
  [[nodiscard]] Costs Select(std::span<const NodeId> nodes, NodeId node_count) const;

  // As Graph::Among. The mean stays that of all nodes.
  [[nodiscard]] Costs Among(std::span<const NodeId> nodes) const;

  // As Graph::Renumbered.
  [[nodiscard]] Costs Renumbered(std::span<const NodeId> order) const;

  // The same, with `nodes` protected too.
  [[nodiscard]] Costs Protecting(std::span<const NodeId> nodes) const;
  // The same, with `nodes`, none protected, at no cost in whole units.
  [[nodiscard]] Costs Freeing(std::span<const NodeId> nodes) const;

  [[nodiscard]] bool uniform() const { return costs_.empty(); }
  [[nodiscard]] bool IsProtected(NodeId node) const { return Of(node) == kUnaffordable; }

  // Above every budget for a protected node.
  [[nodiscard]] Cost Of(NodeId node) const { return uniform() ? 1 : costs_[node]; }
  // None of the nodes may be protected.
  [[nodiscard]] Cost Of(std::span<const NodeId> nodes) const;

  // The nodes that are not protected, ascending.
  [[nodiscard]] std::vector<NodeId> Removable() const;
  // Drops each of the nodes that no longer fits the budget after those before it. Gives the rest of
  // the budget.
  Cost KeepAffordable(std::vector<NodeId>& nodes, Cost budget) const;

  // Over the nodes that are not protected.
  [[nodiscard]] Cost total() const { return total_; }
  // Of an ordinary node; never zero.
  [[nodiscard]] double mean() const { return mean_; }

  // Whether a proof about the removals that cost up to this holds for the caller's amounts too.
  [[nodiscard]] bool CanProve(Cost cost) const { return cost < provable_below_; }

  // The caller's budget in whole units, capped at the total.
  [[nodiscard]] Cost ToBudget(double amount) const;
  // No more than nodes that cost so many units do in the caller's numbers, if CanProve says so.
  [[nodiscard]] double AmountOf(Cost cost) const {
    return static_cast<double>(static_cast<long double>(cost * divisor_) / scale_);
  }
  // What these nodes cost in the caller's numbers.
  [[nodiscard]] double AmountOf(std::span<const NodeId> nodes) const;
  [[nodiscard]] double AmountOfNode(NodeId node) const { return AmountOf(std::span(&node, 1)); }

 private:
  static constexpr Cost kUnaffordable = Cost{1} << 61;

  enum class Rounding : uint8_t { kNone, kDown, kUp };

  // Sets the unit, the costs and their total. Gives the worst rounding that this took.
  Rounding Round(std::span<const double> amounts);
  void RoundWithoutGaps(std::span<const double> amounts);
  // Over the costs from `least` and below `most`.
  [[nodiscard]] double MeanWithin(Cost least, Cost most) const;

  NodeId node_count_;
  std::vector<Cost> costs_;
  std::vector<double> amounts_;  // Kept only if any was rounded.
  Cost total_ = 0;
  double mean_ = 1;
  Cost provable_below_ = kUnaffordable;
  // The unit is divisor_ / scale_.
  long double scale_ = 1;
  Cost divisor_ = 1;
};

}  // namespace k2ga

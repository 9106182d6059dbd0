#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// Costs are whole multiples of a unit, so that sums are exact and 0.1 + 0.2 fits a budget of 0.3.
using Cost = int64_t;

// What removing each node costs, and which nodes may not be removed. Immutable.
class Costs {
 public:
  // Stands for a protected node in the constructor's list.
  static constexpr double kProtected = -1;

  // Every node costs 1.
  explicit Costs(NodeId node_count) : total_(node_count), removable_(node_count) {}

  // One finite cost for each node. They are rounded at the 15th digit of their sum.
  explicit Costs(std::span<const double> costs);

  // The costs of `nodes`, none protected, followed by protected nodes up to `node_count`.
  [[nodiscard]] Costs Select(std::span<const NodeId> nodes, NodeId node_count) const;

  // As Graph::Renumbered.
  [[nodiscard]] Costs Renumbered(std::span<const NodeId> order) const;

  [[nodiscard]] bool uniform() const { return costs_.empty(); }
  [[nodiscard]] bool IsProtected(NodeId node) const { return Of(node) == kUnaffordable; }

  // Above every budget for a protected node.
  [[nodiscard]] Cost Of(NodeId node) const { return uniform() ? 1 : costs_[node]; }
  // None of the nodes may be protected.
  [[nodiscard]] Cost Of(std::span<const NodeId> nodes) const;

  // Over the nodes that are not protected.
  [[nodiscard]] Cost total() const { return total_; }
  // Likewise; never zero.
  [[nodiscard]] double mean() const;

  // Between the caller's numbers and whole units. A budget is capped at the total.
  [[nodiscard]] Cost ToBudget(double amount) const;
  [[nodiscard]] double ToAmount(Cost cost) const;

 private:
  static constexpr Cost kUnaffordable = Cost{1} << 61;

  std::vector<Cost> costs_;
  Cost total_ = 0;
  NodeId removable_ = 0;
  // The unit is divisor_ / scale_.
  long double scale_ = 1;
  Cost divisor_ = 1;
};

}  // namespace k2ga

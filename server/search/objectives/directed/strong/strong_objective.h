#pragma once

#include "server/search/objectives/directed/directed_objective.h"
#include "server/search/objectives/directed/strong/strong_curve.h"
#include "server/search/objectives/directed/strong/strong_parts.h"

namespace k2ga {

// The pairs, the largest component or the number of components, where a component is a strong one:
// each of its nodes reaches each other along the arrows.
class StrongObjective final : public DirectedObjective {
 public:
  // `core` is from CoreOf.
  StrongObjective(const Graph& graph, std::shared_ptr<const Digraph> core, Statistic statistic,
                  const NodeWeights& weights, NodeId real_nodes, bool links);

  [[nodiscard]] Statistic statistic() const { return statistic_; }
  [[nodiscard]] Value ValueOf(const StrongParts& parts) const {
    return traits().counted_from + static_cast<Value>(parts.Tally(statistic_));
  }
  // Before an order's first removal, and after each. Not for the number of components.
  [[nodiscard]] std::vector<Amount> ValuesAlong(std::span<const NodeId> order, Meter& meter) const {
    return Along(order, units(), meter).figures;
  }

  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Value Floor(const Problem& problem, Meter& meter) const override;
  [[nodiscard]] bool TakesLimit() const override { return statistic_ != Statistic::kComponents; }
  [[nodiscard]] Tactics TacticsFor(Driver& driver, const Aim& aim, Work episode) const override;
  [[nodiscard]] Problem Without(const Problem& problem, std::span<const NodeId> nodes,
                                Meter& meter) const override;
  [[nodiscard]] std::optional<Problem> SimplerOrder(const Problem& problem) const override;
  void Polish(const Problem& problem, std::span<const NodeId> everything, std::vector<NodeId> order,
              bool rough, Work work, Trial& trial) const override;

  // For Without.
  StrongObjective(const StrongObjective& whole, std::span<const NodeId> gone, Meter& meter);

 private:
  void RestoreIdle(std::vector<NodeId>& nodes, Meter& meter) const override;
  [[nodiscard]] std::unique_ptr<Effects> EffectsIn(const Weighing& weighing,
                                                   bool own) const override;
  [[nodiscard]] Figure ExactFigure(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Curve Along(std::span<const NodeId> order, const Weighing& weighing,
                            Meter& meter) const override;

  Statistic statistic_;
};

// The arcs that are on a cycle once `gone` are removed. No others make a difference to a strong
// component. `graph` has the same nodes.
[[nodiscard]] std::shared_ptr<const Digraph> CoreOf(const Digraph& arrows, const Graph& graph,
                                                    std::span<const NodeId> gone, Meter& meter);

}  // namespace k2ga

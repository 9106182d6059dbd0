#pragma once

#include "server/search/objectives/directed/directed_objective.h"

namespace k2ga {

// The weight of the kept nodes that a kept source reaches along the arrows, sources included.
class ReachObjective final : public DirectedObjective {
 public:
  // The graph's last node is the super-source of Expand, which has no arrows.
  ReachObjective(const Graph& graph, std::shared_ptr<const Digraph> arrows,
                 const NodeWeights& weights, NodeId real_nodes, bool links,
                 std::vector<NodeId> sources);

  [[nodiscard]] std::span<const NodeId> sources() const { return sources_; }

  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Tactics TacticsFor(Driver& driver, const Aim& aim, Work episode) const override;
  [[nodiscard]] std::vector<NodeId> FirstForTarget(const Costs& costs, Value limit,
                                                   Meter& meter) const override;

 private:
  void RestoreIdle(std::vector<NodeId>& nodes, Meter& meter) const override;
  [[nodiscard]] std::unique_ptr<Effects> EffectsIn(const Weighing& weighing,
                                                   bool own) const override;
  [[nodiscard]] Figure ExactFigure(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Curve Along(std::span<const NodeId> order, const Weighing& weighing,
                            Meter& meter) const override;

  std::vector<NodeId> sources_;
};

}  // namespace k2ga

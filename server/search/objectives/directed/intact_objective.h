#pragma once

#include "server/search/objectives/directed/directed_objective.h"

namespace k2ga {

// The weight of the nodes that no removed node or link reaches along the arrows. A node needs all
// that point to it, as a package needs all of its dependencies.
class IntactObjective final : public DirectedObjective {
 public:
  IntactObjective(const Graph& graph, std::shared_ptr<const Digraph> arrows,
                  const NodeWeights& weights, NodeId real_nodes, bool links);

  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Tactics TacticsFor(Driver& driver, const Aim& aim, Work episode) const override;

 private:
  void RestoreIdle(std::vector<NodeId>& nodes, Meter& meter) const override;
  [[nodiscard]] std::unique_ptr<Effects> EffectsIn(const Weighing& weighing,
                                                   bool own) const override;
  [[nodiscard]] Figure ExactFigure(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Curve Along(std::span<const NodeId> order, const Weighing& weighing,
                            Meter& meter) const override;
};

// A flag for each node that none of `removed` reaches.
[[nodiscard]] std::vector<uint8_t> Intact(const Digraph& arrows, std::span<const NodeId> removed,
                                          Meter& meter);

}  // namespace k2ga

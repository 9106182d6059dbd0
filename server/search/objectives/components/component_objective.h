#pragma once

#include "server/problem/statistic.h"
#include "server/search/driver/objective.h"

namespace k2ga {

// A Statistic of the components that are left. For links, weights or supply, its graph is one from
// Expand, of which the first `real_nodes` nodes are the caller's.
class ComponentObjective final : public Objective {
 public:
  explicit ComponentObjective(const Graph& graph, Statistic statistic = Statistic::kPairs,
                              const NodeWeights& weights = {},
                              std::optional<NodeId> real_nodes = {}, bool links = false);

  // The same statistic on another graph with the same nodes, which it keeps.
  [[nodiscard]] std::shared_ptr<const ComponentObjective> On(Graph graph,
                                                             const NodeWeights& weights) const;
  // One that searches coarse weights as they are, and does not rescale them.
  [[nodiscard]] std::shared_ptr<const ComponentObjective> AsItIs() const;

  [[nodiscard]] Statistic statistic() const { return statistic_; }
  [[nodiscard]] NodeId real_nodes() const { return real_nodes_; }
  // Whether it is a maximum over the components, and so is searched as a cap on their sizes.
  [[nodiscard]] bool capped() const { return statistic_ == Statistic::kLargestComponent; }
  // The sum over the components that it is. If it is capped, connected pairs, which guide it.
  [[nodiscard]] Measure measure() const { return measure_; }

  [[nodiscard]] Value Count(std::span<const NodeId> removed, Meter& meter) const override;
  [[nodiscard]] Value Floor(const Problem& problem, Meter& meter) const override;
  [[nodiscard]] Solution Appraise(const Problem& problem, std::vector<NodeId> nodes,
                                  std::optional<Value> known, std::optional<Amount> worst,
                                  Meter& meter) const override;
  [[nodiscard]] std::optional<std::vector<Amount>> Impacts(std::span<const NodeId> removed,
                                                           Executor& executor) const override;
  [[nodiscard]] std::unique_ptr<Solver> NewSolver(Driver& driver) const override;
  // These three are not for the number of components, whose curve does not fall.
  [[nodiscard]] Curve Trace(std::span<const NodeId> order, Value end, Meter& meter) const override;
  [[nodiscard]] Problem Without(const Problem& problem, std::span<const NodeId> nodes,
                                Meter& meter) const override;
  void Polish(const Problem& problem, std::span<const NodeId> everything, std::vector<NodeId> order,
              bool rough, Work work, Trial& trial) const override;

 private:
  [[nodiscard]] Value ValueOf(const Components& left) const;
  // Fills in the figure and the digits from the caller's own weights.
  void CountFigureOf(const Components& left, Solution& solution, Meter& meter) const;

  Statistic statistic_;
  NodeId real_nodes_;
  Measure measure_;
  bool rescales_;
};

// Those of a ComponentObjective with the same arguments.
[[nodiscard]] Objective::Traits TraitsOfStatistic(const Graph& graph, Statistic statistic,
                                                  const NodeWeights& weights, NodeId real_nodes,
                                                  bool links);

// The paper's problem: the fewest connected pairs with k nodes removed.
[[nodiscard]] Problem FewestPairs(const Graph& graph, NodeId k);

}  // namespace k2ga

#include "server/search/objectives/directed/directed_objective.h"

namespace k2ga {

DirectedObjective::DirectedObjective(const Graph& graph, Traits traits, const NodeWeights& weights,
                                     std::shared_ptr<const Digraph> arrows, Weighing units)
    : GeneralObjective(graph, traits, weights),
      arrows_(std::move(arrows)),
      units_(std::move(units)) {
  if (!weights.exact())
    amounts_.emplace(std::vector<double>(weights.amounts().begin(), weights.amounts().end()));
}

Weighing DirectedObjective::UnitsOf(const Graph& graph, NodeId real_nodes) {
  std::vector<double> units(real_nodes);
  for (NodeId node = 0; node < real_nodes; ++node) units[node] = graph.WeightOf(node);
  return Weighing(std::move(units));
}

Solution DirectedObjective::Appraise(const Problem& problem, std::vector<NodeId> nodes,
                                     std::optional<Value> known, std::optional<Amount> worst,
                                     Meter& meter) const {
  if (!amounts_) return GeneralObjective::Appraise(problem, std::move(nodes), known, worst, meter);
  RestoreIdle(nodes, meter);
  Figure figure = ExactFigure(nodes, meter);
  const Value value = known ? *known : Count(nodes, meter);
  return {.nodes = std::move(nodes),
          .value = value,
          .figure = figure.amount,
          .digits = std::move(figure.digits)};
}

Curve DirectedObjective::Trace(std::span<const NodeId> order, Value /*end*/, Meter& meter) const {
  Curve curve = Along(order, units_, meter);
  curve.values.assign(curve.figures.begin(), curve.figures.end());
  curve.figures = amounts_ ? Along(order, *amounts_, meter).figures : std::vector<Amount>();
  return curve;
}

}  // namespace k2ga

#include "server/search/objectives/directed/strong/strong_objective.h"

#include <algorithm>

#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/directed/strong/regrowing.h"

namespace k2ga {
namespace {

class StrongEffects final : public DirectedEffects {
 public:
  StrongEffects(const StrongObjective& objective, const Weighing& weighing, bool own)
      : DirectedEffects(objective, weighing, own),
        objective_(objective),
        parts_(objective.arrows(), weighing) {}

  [[nodiscard]] std::vector<double> Guesses(Work /*work*/, Trial& trial) override {
    constexpr double kLeast = 1e-3;
    Freshen(trial.meter());
    const bool pairs = objective_.statistic() == Statistic::kPairs;
    const double usual = objective_.graph().usual_weight();
    std::vector<double> guesses(removed().size());
    for (NodeId node = 0; node < std::ssize(guesses); ++node) {
      // A node that is on no cycle may still be the heaviest component.
      if (objective_.arrows().Out(node).empty() && (pairs || weighing()[node] == 0)) continue;
      guesses[node] = kLeast;
      if (IsRemoved(node)) continue;
      const double scale = pairs ? 1 : 1 + parts_.HeftOf(parts_.heaviest()).weight;
      guesses[node] += parts_.Guess(node, usual, trial.meter()) / scale;
    }
    return guesses;
  }

 private:
  void Recount(Meter& meter) override { parts_.Reset(removed(), meter); }

  Harm Weigh(NodeId node, Meter& meter) override {
    const StrongParts::Joint joint =
        IsRemoved(node) ? parts_.Join(node, meter) : parts_.Split(node, meter);
    return {parts_.EffectOf(objective_.statistic(), node, joint),
            joint.whole.nodes - weighing().HeftOf(node).nodes - joint.most_nodes};
  }

  const StrongObjective& objective_;
  StrongParts parts_;
};

Objective::Traits StrongTraits(const Graph& graph, Statistic statistic, const NodeWeights& weights,
                               NodeId real_nodes, bool links) {
  Objective::Traits traits = TraitsOfStatistic(graph, statistic, weights, real_nodes, links);
  if (statistic != Statistic::kComponents) return traits;
  traits.counted_from = real_nodes;
  traits.monotone = links;
  return traits;
}

Objective::Traits InUnits(Objective::Traits traits) {
  traits.doubt = 0;
  return traits;
}

}  // namespace

std::shared_ptr<const Digraph> CoreOf(const Digraph& arrows, const Graph& graph,
                                      std::span<const NodeId> gone, Meter& meter) {
  const std::vector<int32_t> part = FindStrongComponents(arrows, graph, gone, meter).of_node;
  const auto is_within = [&](NodeId from, NodeId to) {
    return part[from] == part[to] && part[from] != Components::kRemoved;
  };
  return std::make_shared<const Digraph>(arrows.Where(is_within, meter));
}

StrongObjective::StrongObjective(const Graph& graph, std::shared_ptr<const Digraph> core,
                                 Statistic statistic, const NodeWeights& weights, NodeId real_nodes,
                                 bool links)
    : DirectedObjective(graph, StrongTraits(graph, statistic, weights, real_nodes, links), weights,
                        std::move(core), UnitsOf(graph, real_nodes)),
      statistic_(statistic) {}

StrongObjective::StrongObjective(const StrongObjective& whole, std::span<const NodeId> gone,
                                 Meter& meter)
    : DirectedObjective(whole.graph(), InUnits(whole.traits()), {},
                        CoreOf(whole.arrows(), whole.graph(), gone, meter),
                        whole.units().Without(gone)),
      statistic_(whole.statistic_) {}

Value StrongObjective::Count(std::span<const NodeId> removed, Meter& meter) const {
  StrongParts parts(arrows(), units());
  parts.Reset(Flags(graph(), removed), meter);
  return ValueOf(parts);
}

Value StrongObjective::Floor(const Problem& problem, Meter& meter) const {
  if (!traits().monotone) return 0;
  const Value left = Objective::Floor(problem, meter);
  const Budget* const budget = problem.budget();
  const bool a_node_stays = statistic_ == Statistic::kLargestComponent && !graph().weighted() &&
                            budget != nullptr && budget->most < problem.costs.total() &&
                            problem.costs.CanProve(0);
  return a_node_stays ? std::max<Value>(left, 1) : left;
}

Figure StrongObjective::ExactFigure(std::span<const NodeId> removed, Meter& meter) const {
  return CountFigure(statistic_, weights(), units().real_nodes(),
                     FindStrongComponents(arrows(), graph(), removed, meter), meter);
}

Curve StrongObjective::Along(std::span<const NodeId> order, const Weighing& weighing,
                             Meter& meter) const {
  const StrongCurve strong(arrows(), weighing, order, meter);
  Curve curve{.figures = statistic_ == Statistic::kPairs ? strong.pairs : strong.heaviest};
  if (&weighing != &units()) return curve;
  curve.largest.assign(strong.heaviest.begin(), strong.heaviest.end());
  curve.pairs.assign(strong.pairs.begin(), strong.pairs.end());
  return curve;
}

void StrongObjective::RestoreIdle(std::vector<NodeId>& nodes, Meter& meter) const {
  // On a small graph there is time to find all.
  constexpr Work kQuick = 2'000'000;
  if (nodes.empty()) return;
  if (traits().monotone) RestoreWhatFits(*this, nodes, meter);
  // Rounded weights may hide what a node adds to the heaviest component.
  if (weights().exact() && std::ssize(nodes) * count_work() < kQuick)
    GeneralObjective::RestoreIdle(nodes, meter);
}

std::unique_ptr<Effects> StrongObjective::EffectsIn(const Weighing& weighing, bool own) const {
  return std::make_unique<StrongEffects>(*this, weighing, own);
}

Problem StrongObjective::Without(const Problem& problem, std::span<const NodeId> nodes,
                                 Meter& meter) const {
  return {std::make_shared<StrongObjective>(*this, nodes, meter), problem.costs.Protecting(nodes)};
}

// Without hubs it is long cuts that count, and what cuts every edge cuts every arc.
std::optional<Problem> StrongObjective::SimplerOrder(const Problem& problem) const {
  if (shape().has_hubs) return std::nullopt;
  return Problem{std::make_shared<ComponentObjective>(graph(), statistic_, weights(),
                                                      units().real_nodes(), traits().links),
                 problem.costs, problem.goal};
}

}  // namespace k2ga

#include <algorithm>

#include "server/search/driver/curve.h"
#include "server/search/objectives/components/component_objective.h"
#include "server/search/objectives/directed/reach_network.h"
#include "server/search/objectives/directed/strong/layer_annealer.h"
#include "server/search/objectives/directed/strong/regrowing.h"
#include "server/search/objectives/general/general_solver.h"
#include "server/search/objectives/priced_cuts/recutting.h"

// The search for strong components under a budget, for a target and for an order.
namespace k2ga {
namespace {

constexpr Range kLayerHeat{0.1, 0.5};

// `tally` is that of the removal to be annealed.
Layering LayeringFor(const StrongObjective& objective, const Constraint& constraint, Value tally,
                     Random& random) {
  Layering layering{constraint, Measure(), random.LogUniform(kLayerHeat)};
  if (objective.statistic() == Statistic::kComponents) layering.measure = Measure::Components();
  if (objective.statistic() != Statistic::kLargestComponent) return layering;
  if (constraint.limit) {
    layering.measure = Measure::Overflow(*constraint.limit);
    layering.constraint.limit = 0;
  } else if (random.Chance(0.5)) {
    // Few pairs mostly mean a small largest component. A cap lets the others grow up to it.
    layering.measure = Measure::Overflow(
        static_cast<Value>(static_cast<double>(tally) * (1 - random.LogUniform(0.02, 0.6))));
  }
  return layering;
}

// All that the tactics of one attempt go by. It is cheap to copy.
struct Dismantler {
  [[nodiscard]] std::vector<NodeId> First(Meter& meter) const {
    std::vector<NodeId> nodes = RemoveByPaths(objective, costs, aim.budget, meter);
    if (!aim.limit) return nodes;
    Extend(objective.graph(), nodes, costs.Removable());
    nodes.resize(std::min<size_t>(
        nodes.size(), std::ranges::count_if(objective.ValuesAlong(nodes, meter),
                                            [&](Amount value) { return value > *aim.limit; })));
    return nodes;
  }

  void Settle(std::vector<NodeId> nodes, Work work, Trial& trial) const {
    if (objective.traits().monotone) RestoreWhatFits(objective, nodes, trial.meter());
    trial.OfferAtOnce(
        Regrowing(objective, costs, 0, trial.meter()).Settle(std::move(nodes), aim, work));
  }

  void Anneal(const Removal& start, RunLength length, Trial& trial) const {
    constexpr Work kSettlingParts = 4;
    std::vector<NodeId> nodes = start.nodes;
    AnnealLayers(objective, costs, LayeringFor(objective, aim, start.tally, trial.random()),
                 {1 + length.work - length.work / kSettlingParts, length.deadline.Part(0.7)}, nodes,
                 trial);
    Settle(std::move(nodes), length.work / kSettlingParts, trial);
  }

  // Removes some more, or takes on those of another removal, and puts back what joins least.
  void Regrow(const Brief& brief, Trial& trial) const {
    Random& random = trial.random();
    std::vector<NodeId> nodes = brief.parents[0]->removal.nodes;
    if (random.Chance(0.5)) {
      Extend(objective.graph(), nodes, brief.parents[1]->removal.nodes);
    } else {
      const double more = static_cast<double>(costs.Of(nodes)) * random.LogUniform(1.02, 2);
      const Cost budget = std::min(costs.total(), static_cast<Cost>(more + costs.mean()));
      nodes = Regrowing(objective, costs, 0, trial.meter())
                  .Settle(std::move(nodes), {budget}, brief.length.work / 8)
                  .nodes;
    }
    Settle(std::move(nodes), brief.length.work, trial);
  }

  // The heaviest component loses what its hubs no longer reach, or what no longer reaches them.
  // That is a question of supply in each direction, for which priced cuts find the nodes that only
  // work together.
  void Recut(const Brief& brief, Trial& trial) const {
    constexpr int kRootDraws = 30;
    Meter& meter = trial.meter();
    const Digraph& arrows = objective.arrows();
    std::vector<NodeId> nodes = brief.parents[0]->removal.nodes;
    std::vector<uint8_t> closed = Flags(objective.graph(), nodes);
    StrongParts parts(arrows, objective.units());
    parts.Reset(closed, meter);
    if (parts.heaviest() == StrongParts::kRemoved) return;
    std::vector<NodeId> roots;
    const std::span<const NodeId> heaviest = parts.Members(parts.heaviest());
    for (size_t left = std::min<size_t>(kRootDraws, 1 + heaviest.size() / 50); left > 0; --left) {
      const auto paths = [&](NodeId node) { return arrows.PathsThrough(node); };
      roots.push_back(
          std::ranges::max(std::array{trial.random().Pick(heaviest), trial.random().Pick(heaviest),
                                      trial.random().Pick(heaviest)},
                           {}, paths));
    }
    // What does not lead back to the hubs is lost already, and counts for nothing.
    const bool backward = trial.random().Chance(0.5);
    std::vector<NodeId> lost = AllNodes(objective.graph());
    std::vector<uint8_t> returns = Flags(objective.graph(), heaviest);
    std::vector<NodeId> queue(heaviest.begin(), heaviest.end());
    std::vector<uint8_t> borders(closed.size());
    const auto enters = [&](NodeId node) {
      borders[node] = 1;
      return closed[node] == 0 && std::exchange(returns[node], 1) == 0;
    };
    Flood(arrows, queue, enters, meter, !backward);
    std::erase_if(lost, [&](NodeId node) { return returns[node] != 0 || borders[node] != 0; });
    // A removed node that cuts off some of that stays removed.
    for (const NodeId node : nodes) {
      closed[node] = std::ranges::any_of(arrows.Next(node, !backward),
                                         [&](NodeId other) {
                                           return returns[other] == 0 &&
                                                  parts.PartOf(other) != StrongParts::kRemoved;
                                         })
                         ? 1
                         : 0;
    }
    const ReachNetwork reach(arrows, objective.units().Without(lost), roots, closed, backward,
                             costs.Protecting(Removable(roots)), meter);
    Recutting recutting(reach.network, costs, aim.budget, nodes, trial.random(), meter);
    const Pacer pacer(brief.length, meter);
    while (recutting.Improve(pacer)) {
    }
    Settle(recutting.choices(), brief.length.work / 8, trial);
  }

  // Each once.
  [[nodiscard]] std::vector<NodeId> Removable(std::vector<NodeId> nodes) const {
    std::ranges::sort(nodes);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    std::erase_if(nodes, [&](NodeId node) { return costs.IsProtected(node); });
    return nodes;
  }

  // The same question with the arrows left off the arcs that are on a cycle. A cut of links needs
  // only those that lead one way, so it may have up to twice the budget.
  [[nodiscard]] Problem Undirected(Trial& trial) const {
    const Digraph& arrows = objective.arrows();
    std::vector<Edge> edges;
    std::vector<Weight> weights;
    for (NodeId node = 0; node < arrows.node_count(); ++node) {
      weights.push_back(static_cast<Weight>(objective.units()[node]));
      for (const NodeId next : arrows.Out(node)) edges.push_back({node, next});
    }
    Graph graph(arrows.node_count(), edges, trial.meter());
    if (objective.graph().weighted()) graph = std::move(graph).Weighted(std::move(weights));
    const ComponentObjective like(objective.graph(), objective.statistic(), {},
                                  objective.units().real_nodes(), objective.traits().links);
    Problem problem{like.On(std::move(graph), {}), costs};
    if (aim.limit) {
      problem.goal = Target{static_cast<Amount>(*aim.limit), *aim.limit};
    } else {
      const double more = objective.traits().links ? 2 : trial.random().LogUniform(1, 1.5);
      problem.goal = Budget{
          std::min(costs.total(), static_cast<Cost>(more * static_cast<double>(aim.budget)))};
    }
    return problem;
  }

  const StrongObjective& objective;
  const Costs& costs;
  const Aim& aim;
};

}  // namespace

Tactics StrongObjective::TacticsFor(Driver& driver, const Aim& aim, Work episode) const {
  const Dismantler own{*this, driver.problem().costs, aim};
  const auto repair = [own, episode](std::vector<NodeId> nodes) -> TrialBody {
    return [=, nodes = std::move(nodes)](Trial& trial, Workspace& /*workspace*/) {
      own.Settle(nodes, episode, trial);
    };
  };
  // Twice as many as are needed, of which those that join least return.
  const auto from_many = [own, episode](Trial& trial, Workspace& /*workspace*/) {
    own.Settle(RemoveByPaths(own.objective, own.costs, 2 * own.aim.budget, trial.meter()), episode,
               trial);
  };
  const auto anneal = [own](const Brief& brief, Trial& trial, Workspace& /*workspace*/) {
    own.Anneal(brief.parents[0]->removal, brief.length, trial);
  };
  const auto regrow = [own](const Brief& brief, Trial& trial, Workspace& /*workspace*/) {
    own.Regrow(brief, trial);
  };
  const auto recut = [own](const Brief& brief, Trial& trial, Workspace& /*workspace*/) {
    own.Recut(brief, trial);
  };
  const auto undirected = [own](Trial& trial) { return own.Undirected(trial); };
  const auto adopt = [own](std::vector<NodeId> nodes, RunLength length, Trial& trial,
                           Workspace& /*workspace*/) {
    own.Settle(std::move(nodes), length.work, trial);
  };
  Tactics tactics{
      .first = [own](Meter& meter) { return own.First(meter); },
      .founders = {repair({}), from_many},
      .repair = repair,
      .operators = {OperatorFrom({"layers", 3}, anneal), OperatorFrom({"regrow", 1}, regrow),
                    StartFromSimpler(undirected, adopt, driver, aim)}};
  tactics.operators[0].bid = [](const Removal& /*leader*/) {
    return Bid{.first = 1, .early = Bid::kAll};
  };
  if (!aim.limit && statistic_ != Statistic::kComponents && !shape().large)
    tactics.operators.push_back(OperatorFrom({"recut", 1}, recut));
  return tactics;
}

// Each try takes a stretch of the best order so far. It may anneal the set at the stretch's end,
// and then it sequences the stretch and what follows.
void StrongObjective::Polish(const Problem& problem, std::span<const NodeId> everything,
                             std::vector<NodeId> order, bool rough, Work work, Trial& trial) const {
  Random& random = trial.random();
  Meter& meter = trial.meter();
  const Work end = trial.work() + work;
  const Value last = problem.order()->end.value;
  OfferOrder(problem, everything, order, trial);
  const auto finish = [&](size_t held, Work part) {
    Regrowing regrowing(*this, problem.costs, held, meter);
    regrowing.RestoreWithin(last, order, part / 4);
    regrowing.Sequence(order, part);
    OfferOrder(problem, everything, order, trial);
  };
  if (rough) finish(0, work / 2);
  while (trial.work() < end && trial.best().nodes.size() > 1) {
    const std::vector<NodeId> best = trial.best().nodes;
    const auto part = static_cast<Work>(static_cast<double>(work) * random.LogUniform(0.1, 0.5));
    const size_t stop = 1 + random.Below(best.size());
    const size_t held = random.Chance(0.3) ? 0 : random.Below(stop);
    order.assign(best.begin(), best.begin() + static_cast<int64_t>(stop));
    const Constraint budget{problem.costs.Of(order)};
    Layering layering = LayeringFor(*this, budget, trial.best().curve->values[stop], random);
    layering.held = held;
    AnnealLayers(*this, problem.costs, layering, {1 + part}, order, trial);
    Regrowing(*this, problem.costs, held, meter).Sequence(order, part / 2);
    const size_t settled = order.size();
    Extend(graph(), order, best);
    finish(settled, part / 2);
  }
}

}  // namespace k2ga

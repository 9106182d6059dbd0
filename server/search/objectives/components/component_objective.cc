#include "server/search/objectives/components/component_objective.h"

#include <algorithm>

#include "server/graph/peeling.h"
#include "server/problem/census.h"
#include "server/search/objectives/components/component_solver.h"
#include "server/search/objectives/components/construction/growing_components.h"
#include "server/search/objectives/components/order/polish.h"
#include "server/search/objectives/components/rescaling/rescaling_search.h"

namespace k2ga {
namespace {

Measure MeasureOf(Statistic statistic, const Graph& graph) {
  if (statistic == Statistic::kSupplied)
    return Measure::Supply(graph.WeightOf(graph.node_count() - 1));
  return statistic == Statistic::kComponents ? Measure::Components() : Measure();
}

}  // namespace

Objective::Traits TraitsOfStatistic(const Graph& graph, Statistic statistic,
                                    const NodeWeights& weights, NodeId real_nodes, bool links) {
  // Each node's weight has been rounded up by less than a unit.
  const Value doubt = weights.exact() ? 0 : graph.node_count();
  Objective::Traits traits{.degree = DegreeOf(statistic),
                           .links = links,
                           .never_removed = links ? real_nodes : 0,
                           .doubt = doubt};
  switch (statistic) {
    case Statistic::kPairs:
      traits.subject = "the connected pairs are";
      traits.doubt *= graph.total_weight();
      break;
    case Statistic::kLargestComponent:
      traits.subject = "the largest component has";
      break;
    case Statistic::kComponents:
      traits.maximised = true;
      traits.monotone = false;
      break;
    case Statistic::kSupplied:
      traits.subject = "the supply is";
      ++traits.never_removed;
      break;
  }
  return traits;
}

ComponentObjective::ComponentObjective(const Graph& graph, Statistic statistic,
                                       const NodeWeights& weights, std::optional<NodeId> real_nodes,
                                       bool links)
    : Objective(graph, TraitsOfStatistic(graph, statistic, weights, real_nodes.value_or(0), links),
                weights),
      statistic_(statistic),
      real_nodes_(real_nodes.value_or(graph.node_count())),
      measure_(MeasureOf(statistic, graph)),
      rescales_(weights.coarse()) {}

std::shared_ptr<const ComponentObjective> ComponentObjective::On(Graph graph,
                                                                 const NodeWeights& weights) const {
  const auto kept = std::make_shared<std::pair<Graph, std::optional<ComponentObjective>>>(
      std::move(graph), std::nullopt);
  return {kept,
          &kept->second.emplace(kept->first, statistic_, weights, real_nodes_, traits().links)};
}

std::shared_ptr<const ComponentObjective> ComponentObjective::AsItIs() const {
  const auto copy = std::make_shared<ComponentObjective>(*this);
  copy->rescales_ = false;
  return copy;
}

Value ComponentObjective::ValueOf(const Components& left) const {
  if (!capped()) return left.Tally(measure_);
  return left.sizes.empty() ? 0 : std::ranges::max(left.sizes);
}

Value ComponentObjective::Count(std::span<const NodeId> removed, Meter& meter) const {
  return ValueOf(FindComponents(graph(), removed, meter));
}

Value ComponentObjective::Floor(const Problem& problem, Meter& meter) const {
  const Costs& costs = problem.costs;
  const Value left = Objective::Floor(problem, meter);
  if (!traits().monotone) {
    // Any further component needs a node that has no protected neighbour.
    return left - std::ranges::count_if(costs.Removable(), [&](NodeId node) {
             meter.Spend(1 + graph().Degree(node));
             return std::ranges::none_of(graph().Neighbours(node),
                                         [&](NodeId other) { return costs.IsProtected(other); });
           });
  }
  const bool a_node_stays = capped() && !graph().weighted() && weights().exact() &&
                            problem.budget() != nullptr && problem.budget()->most < costs.total() &&
                            costs.CanProve(0);
  return a_node_stays ? std::max<Value>(left, 1) : left;
}

void ComponentObjective::CountFigureOf(const Components& left, Solution& solution,
                                       Meter& meter) const {
  Figure figure = weights().exact() ? Figure{FigureOf(solution.value)}
                                    : CountFigure(statistic_, weights(), real_nodes_, left, meter);
  solution.figure = figure.amount;
  solution.digits = std::move(figure.digits);
}

Solution ComponentObjective::Appraise(const Problem& problem, std::vector<NodeId> nodes,
                                      std::optional<Value> known, std::optional<Amount> worst,
                                      Meter& meter) const {
  if (known && !graph().weighted() && weights().exact()) {
    if (measure_.counts_pairs()) RestoreLoneNodes(graph(), nodes);
    return {.nodes = std::move(nodes), .value = *known, .figure = FigureOf(*known)};
  }
  Components left = FindComponents(graph(), nodes, meter);
  Solution solution{.nodes = std::move(nodes), .value = ValueOf(left)};
  CountFigureOf(left, solution, meter);
  if (worst && (traits().maximised ? solution.figure < *worst : solution.figure > *worst))
    return solution;
  if (weights().exact()) {
    GrowingComponents parts(graph(), capped() ? Measure::Overflow(solution.value) : measure_,
                            std::move(left));
    std::erase_if(solution.nodes, [&](NodeId node) {
      if (parts.Consider(node, meter).rise == 0) parts.Restore(node);
      return !parts.IsRemoved(node);
    });
    return solution;
  }
  const Target* const target = problem.target();
  if (target != nullptr && !Meets(solution.value, solution.figure, *target)) return solution;
  // With a target, each node that only rounding has made necessary goes back too, dearest first.
  const size_t before = solution.nodes.size();
  std::ranges::stable_sort(solution.nodes, std::greater(),
                           [&](NodeId node) { return problem.costs.Of(node); });
  RestoreWhileWithin(graph(), statistic_, weights(), real_nodes_, left,
                     target != nullptr ? std::optional(target->figure) : std::nullopt,
                     solution.nodes, meter);
  if (target != nullptr && solution.nodes.size() < before)
    CountFigureOf(FindComponents(graph(), solution.nodes, meter), solution, meter);
  return solution;
}

std::optional<std::vector<Amount>> ComponentObjective::Impacts(std::span<const NodeId> removed,
                                                               Executor& executor) const {
  Meter meter = Meter::Essential(executor);
  return CountImpacts(graph(), statistic_, weights(), real_nodes_,
                      FindComponents(graph(), removed, meter), removed, meter);
}

std::unique_ptr<Solver> ComponentObjective::NewSolver(Driver& driver) const {
  return rescales_ ? NewRescalingSolver(*this, driver) : NewComponentSolver(*this, driver);
}

// An order is counted backwards, as its nodes return.
Curve ComponentObjective::Trace(std::span<const NodeId> order, Value /*end*/, Meter& meter) const {
  Regrowth regrowth(*this, order, meter);
  const std::vector<Value> room(order.size() + 1);
  Curve curve{.values = room, .largest = room, .pairs = room};
  for (size_t count = order.size();; regrowth.Restore(order[--count], meter)) {
    curve.values[count] = regrowth.value();
    curve.largest[count] = regrowth.largest();
    curve.pairs[count] = regrowth.pairs();
    if (count == 0) break;
  }
  if (!weights().exact())
    curve.figures = FiguresAlong(graph(), statistic_, weights(), real_nodes_, order, meter);
  return curve;
}

// The nodes lose their edges and any weight, which leaves a sparser graph to search.
Problem ComponentObjective::Without(const Problem& problem, std::span<const NodeId> nodes,
                                    Meter& meter) const {
  const std::vector<uint8_t> gone = Flags(graph(), nodes);
  std::vector<Edge> edges;
  std::vector<Weight> units;
  for (NodeId node = 0; node < graph().node_count(); ++node) {
    meter.Spend(1 + graph().Degree(node));
    units.push_back(gone[node] != 0 && graph().weighted() ? 0 : graph().WeightOf(node));
    for (const NodeId other : graph().Neighbours(node)) {
      if (other > node && gone[node] == 0 && gone[other] == 0) edges.push_back({node, other});
    }
  }
  return {On(Graph(graph().node_count(), edges, meter).Weighted(std::move(units)), {}),
          problem.costs};
}

void ComponentObjective::Polish(const Problem& problem, std::span<const NodeId> everything,
                                std::vector<NodeId> order, bool rough, Work work,
                                Trial& trial) const {
  PolishOrder({*this, problem}, everything, std::move(order), rough, work, trial);
}

Problem FewestPairs(const Graph& graph, NodeId k) {
  return {std::make_shared<ComponentObjective>(graph), Costs(graph.node_count()), Budget{k}};
}

}  // namespace k2ga

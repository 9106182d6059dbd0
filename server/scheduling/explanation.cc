#include "server/scheduling/explanation.h"

#include <algorithm>

#include "server/graph/cut_tree.h"
#include "server/graph/peeling.h"
#include "server/problem/by_degree.h"
#include "server/scheduling/losses.h"
#include "server/search/objectives/components/component_objective.h"

namespace k2ga {
namespace {

// Links have no adaptive order, and go by the sum of their ends' degrees.
std::vector<NodeId> ChosenByDegree(const Instance& instance, Cost budget, Meter& meter) {
  const Network& network = instance.network;
  const Costs& costs = instance.problem.costs;
  if (costs.uniform())
    return RemoveByAdaptiveDegree(network.graph, static_cast<NodeId>(budget), meter);
  std::vector<NodeId> nodes = network.links
                                  ? OrderByDegree(network.searched(), costs, /*links=*/true, meter)
                                  : OrderByAdaptiveDegree(network.graph, costs, meter);
  costs.KeepAffordable(nodes, budget);
  return nodes;
}

std::optional<Amount> BaselineOf(const Instance& instance, const Report& report, bool affordable,
                                 Meter& meter) {
  if (report.comparison) {
    for (const std::string_view name : {"adaptive degree", "degree"}) {
      const std::vector<Outlook>& baselines = report.comparison->baselines;
      if (const auto found = std::ranges::find(baselines, name, &Outlook::name);
          found != baselines.end())
        return found->figure.mean;
    }
    return std::nullopt;
  }
  if (!affordable) return std::nullopt;
  Problem problem = instance.problem;
  const Cost budget = problem.budget() != nullptr ? problem.budget()->most : report.solution.cost;
  problem.goal = Budget{budget};
  // A flow without the hubs may be far from the last one, and take long to find.
  Meter limited = meter.Branch();
  if (instance.network.flow) limited.RestrictGrace(2 * instance.objective->count_work());
  try {
    return instance.objective
        ->Appraise(problem, ChosenByDegree(instance, budget, limited), std::nullopt,
                   report.solution.figure, limited)
        .figure;
  } catch (const Interrupted&) {
    return std::nullopt;
  }
}

void NoteIfNothingIsSplit(const Instance& instance, Report& report) {
  const auto splits = [](const CutGroup& cut) { return cut.pieces > 0; };
  if (instance.percolation || instance.distance || instance.network.sources ||
      instance.network.flow || instance.intact || report.cuts.empty() ||
      std::ranges::any_of(report.cuts, splits))
    return;
  report.notes.push_back(
      std::string("Nothing was split: all that is lost is the removed nodes themselves, and ") +
      (instance.network.weights.given() ? "others of the same weight" : "others") +
      " would do as well. Allow a larger budget; or if this is about an infection, use the "
      "objective outbreak.");
}

}  // namespace

Explaining::Explaining(const Instance& instance, Seconds allowed) {
  constexpr double kMostForBaseline = 0.03;  // Of the solve.
  constexpr double kMostForStandIns = 0.01;
  constexpr double kEnoughForStandIns = 40e6;
  constexpr Seconds kNegligible(0.005);
  if (instance.problem.order() != nullptr || instance.percolation) return;
  const Objective& objective = *instance.objective;
  const auto pass = static_cast<double>(objective.shape().pass);
  const Seconds counting =
      Schedule::UsualTime(static_cast<double>(objective.count_work()) + 2 * pass);
  baseline = counting <= kMostForBaseline * allowed;
  const double work =
      std::min(kMostForStandIns * (allowed / Schedule::UsualTime(1)), kEnoughForStandIns);
  if (!instance.distance && !instance.network.wiring && work >= 2 * pass)
    stand_ins = static_cast<Work>(work);
  const double used = std::min(static_cast<double>(stand_ins), pass * objective.shape().nodes);
  double for_cuts = 2 * pass;
  if (instance.network.arrows) for_cuts += 4 * static_cast<double>(instance.network.arrows->pass());
  if (instance.network.flow) for_cuts += 2 * static_cast<double>(objective.count_work());
  time = std::max(Seconds(0), (baseline ? counting : Seconds(0)) +
                                  Schedule::UsualTime(used + for_cuts) - kNegligible);
}

std::vector<std::vector<NodeId>> StandInsOf(const Instance& instance, const Solution& solution,
                                            size_t most, Work work, Executor& executor) {
  const auto* const objective = dynamic_cast<const ComponentObjective*>(instance.objective.get());
  // Where weights are coarsely rounded, equal tallies say too little.
  if (objective == nullptr || objective->weights().coarse() || work == 0) return {};
  Meter meter = Meter::Essential(executor);
  meter.Restrict(work);
  StandInRules rules{objective->measure(), most};
  if (objective->capped()) {
    // The same pairs need not mean the same largest component.
    rules.confirms = [&](size_t position, NodeId other) {
      std::vector<NodeId> swapped = solution.nodes;
      swapped[position] = other;
      return objective->Count(swapped, meter) == solution.value;
    };
  }
  return FindStandIns(objective->graph(), instance.problem.costs, solution.nodes, rules, meter);
}

void Explain(const Instance& instance, const Components& left, const Explaining& effort,
             Meter& meter, Report& report) {
  constexpr size_t kStandInsNamed = 10;
  const Network& network = instance.network;
  const RealNodes real{network.graph.node_count(), network.weights.amounts(), network.sources};
  const std::vector<NodeId>& nodes = report.solution.nodes;
  if (!network.flow) {
    report.cuts = network.arrows ? DirectedCuts(instance, nodes, left, meter)
                                 : GroupIntoCuts(network.searched(), real, nodes, left, meter);
  } else if (report.shedding && !nodes.empty()) {
    report.cuts = {CutOfShedding(instance, nodes.size(), *report.shedding)};
  }
  report.stand_ins =
      StandInsOf(instance, report.solution, kStandInsNamed, effort.stand_ins, meter.executor());
  report.baseline = BaselineOf(instance, report, effort.baseline, meter);
  NoteIfNothingIsSplit(instance, report);
}

}  // namespace k2ga

#include "server/search/objectives/components/multilevel/descent.h"

#include <algorithm>

#include "server/search/objectives/components/multilevel/agglomeration.h"
#include "server/search/objectives/components/multilevel/border_annealer.h"
#include "server/search/objectives/components/multilevel/flows/flow_refinement.h"
#include "server/search/objectives/components/multilevel/joins.h"

namespace k2ga {
namespace {

// How firmly the energy holds a state to its goal: loosely while it forms, and at the end so that
// a node or two make all the difference.
constexpr double kLoose = 3;
constexpr double kFirm = 100;

Energy EnergyFor(const Partition& partition, const CutGoal& goal, double price, double stiffness) {
  const Cost least = goal.budget / 8;  // Gives the penalty a scale while little is cut.
  return {goal, price, goal.limit ? std::max(partition.standing().cut, least) : goal.budget,
          stiffness};
}

// Makes the joins that do least harm for the share of the excess cut that they free.
void JoinToBudget(Partition& partition, Cost budget, Meter& meter) {
  constexpr int kMaxRounds = 12;  // Few: a hub needs all its parts joined; repair does that better.
  for (int round = 0; round < kMaxRounds && partition.standing().cut > budget; ++round) {
    const Cost excess = partition.standing().cut - budget;
    std::vector<Join> joins = ListJoins(partition, meter);
    for (Join& join : joins)
      join.rate *=
          std::max(1.0, static_cast<double>(-join.change.cut) / static_cast<double>(excess));
    std::ranges::stable_sort(joins, {}, &Join::rate);
    const double tolerance = 1.5 + round / 2.0;  // Over the best rate; it grows so that rounds end.
    const auto needed = [&](const Join& join, Standing now) {
      return now.cut > budget && (join.rate <= tolerance * joins[0].rate ||
                                  (now + join.change).cut > budget + excess / 2);
    };
    if (MakeJoins(partition, joins, needed, meter) == 0) return;
  }
}

// The goal for the top level.
CutGoal AimOf(CutGoal goal, const DescentSettings& settings) {
  goal.budget = static_cast<Cost>(static_cast<double>(goal.budget) * settings.overdraft);
  if (settings.tally) goal.limit = settings.tally;
  return goal;
}

}  // namespace

Split Descend(const Hierarchy& hierarchy, Split split, const CutGoal& goal,
              const DescentSettings& settings, Random& random, Meter& meter) {
  constexpr Cost kHopeless = 3;  // A top cut this many times its aim has no tally worth holding.
  constexpr VertexId kSmallTop = 2000;  // With fewer vertices the top affords twice the moves.
  // A few nodes that no border can use would drive the price to nothing, so its fall is bounded.
  constexpr double kMostFallAtTop = 3;
  constexpr double kMostFallBelow = 1.5;
  const int top = hierarchy.top();
  CutGoal aim = AimOf(goal, settings);
  double lowest_price = 0;
  for (int level = top; level >= 0; --level) {
    const Hypergraph& graph = hierarchy.Level(level);
    if (level < top) split.parts = ToVertices(hierarchy.Clusters(level), split.parts);
    const bool late = settings.deadline.Passed();
    if (late && level < top && goal.ValueOf(split.standing) != Removal::kNone) continue;
    Partition partition(graph, goal.measure, split.parts, meter);
    // The tally means the same on every level and the cut does not. So a descent with an overdraft
    // holds the tally that it reached until the cut has come down to the budget.
    const Standing now = partition.standing();
    if (goal.IsOverBudget(now.cut)) {
      if (!aim.limit && aim.budget > goal.budget &&
          (level < top || now.cut / kHopeless < aim.budget))
        aim.limit = now.tally;
    } else if (!goal.limit && level < top) {
      aim = goal;
    }
    Energy energy = EnergyFor(partition, aim, split.price, kLoose);
    DetachVertices(partition, energy, meter);
    const int effort = level == top && graph.linked_count() < kSmallTop ? 2 : 1;
    AnnealBorders(
        partition, energy,
        {.start_temperature = settings.heat, .moves_per_net = settings.moves_per_net * effort},
        random, meter);
    // Flows are cheap on coarse levels. Level 1 skips narrow corridors, which level 0 will cover.
    const double affordable =
        static_cast<double>(settings.corridor_pins) / static_cast<double>(1 + graph.pin_count());
    if (settings.width > 0 && level < top && (level != 1 || affordable > settings.width / 2))
      RefineByFlows(partition, energy, std::min(settings.width, affordable), random, meter);
    JoinWherePaying(partition, energy, meter);
    if (level == top)
      lowest_price = std::max(energy.price(), split.price / kMostFallAtTop) / kMostFallBelow;
    split = {partition.parts(), partition.standing(),
             goal.limit ? energy.price() : std::max(lowest_price, energy.price())};
  }
  return split;
}

Split DescendAfresh(const Hierarchy& hierarchy, const CutGoal& goal,
                    const DescentSettings& settings, Random& random, Meter& meter) {
  // A hopeful top keeps most of the budget spent: one join too many would leave no border.
  const Cost least_cut = settings.hopeful ? goal.budget * 2 / 3 : 0;
  Split split = Agglomerate(hierarchy.Level(hierarchy.top()), AimOf(goal, settings), least_cut,
                            settings.moves_per_net, random, meter);
  return Descend(hierarchy, std::move(split), goal, settings, random, meter);
}

Split Settle(const Hypergraph& graph, const CutGoal& goal, const Split& start,
             const DescentSettings& settings, Random& random, Meter& meter) {
  Partition partition(graph, goal.measure, start.parts, meter);
  const Standing first = partition.standing();
  const BorderSchedule schedule{.start_temperature = settings.heat,
                                .end_temperature = 0.05,  // Nearly frozen: no level follows.
                                .moves_per_net = settings.moves_per_net,
                                .keep_best = true};
  const auto refine = [&](double price, double width) {
    Energy energy = EnergyFor(partition, goal, price, kFirm);
    if (width > 0) RefineByFlows(partition, energy, width, random, meter);
    AnnealBorders(partition, energy, schedule, random, meter);
  };
  refine(start.price, settings.width);
  // While the goal is missed, the price moves in a few large steps to the side that meets it.
  constexpr int kPressings = 2;
  const double price_step = goal.limit ? 0.3 : 3;
  double pressure = 1;
  for (int round = 0; round < kPressings && goal.ValueOf(partition.standing()) == Removal::kNone;
       ++round) {
    pressure *= price_step;
    refine(start.price * pressure, settings.width);
  }
  if (goal.IsOverBudget(partition.standing().cut)) {
    JoinToBudget(partition, goal.budget, meter);
    refine(start.price, /*width=*/0);
  }
  if (goal.ValueOf(first) < goal.ValueOf(partition.standing()))
    return {start.parts, first, start.price};
  return {partition.parts(), partition.standing(), start.price};
}

}  // namespace k2ga

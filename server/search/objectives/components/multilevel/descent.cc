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

CutGoal Overdrawn(CutGoal goal, double factor) {
  goal.budget = static_cast<Cost>(static_cast<double>(goal.budget) * factor);
  return goal;
}

Energy EnergyFor(const Partition& partition, const CutGoal& goal, double price, double stiffness) {
  return {goal, price,
          goal.limit ? std::max(partition.standing().cut, goal.budget / 8) : goal.budget,
          stiffness};
}

void JoinWherePaying(Partition& partition, const Energy& energy, Meter& meter) {
  const auto pays = [&](const Join& join, Standing now) {
    return energy(now + join.change) < energy(now);
  };
  MakeJoins(partition, ListJoins(partition, meter), pays, meter);
}

// The joins that do least harm for the part of the excess that they free.
void JoinToBudget(Partition& partition, Cost budget, Meter& meter) {
  // A hub is freed only when all its parts are joined, which repair does better.
  constexpr int kMaxRounds = 12;
  for (int round = 0; round < kMaxRounds && partition.standing().cut > budget; ++round) {
    const Cost excess = partition.standing().cut - budget;
    std::vector<Join> joins = ListJoins(partition, meter);
    for (Join& join : joins)
      join.rate *=
          std::max(1.0, static_cast<double>(-join.change.cut) / static_cast<double>(excess));
    std::ranges::stable_sort(joins, {}, &Join::rate);
    const auto needed = [&](const Join& join, Standing now) {
      return now.cut > budget && (join.rate <= (1.5 + round / 2.0) * joins[0].rate ||
                                  (now + join.change).cut > budget + excess / 2);
    };
    if (MakeJoins(partition, joins, needed, meter) == 0) return;
  }
}

// The goal for the top.
CutGoal AimOf(const CutGoal& goal, const DescentSettings& settings) {
  CutGoal aim = Overdrawn(goal, settings.overdraft);
  if (settings.tally) aim.limit = settings.tally;
  return aim;
}

}  // namespace

Split Descend(const Hierarchy& hierarchy, Split split, const CutGoal& goal,
              const DescentSettings& settings, Random& random, Meter& meter) {
  const int top = hierarchy.top();
  CutGoal aim = AimOf(goal, settings);
  double lowest_price = 0;
  for (int level = top; level >= 0; --level) {
    const Hypergraph& graph = hierarchy.Level(level);
    if (level < top) split.parts = ToVertices(hierarchy.Clusters(level), split.parts);
    const bool late = settings.deadline.Passed();
    if (late && level < top && goal.ValueOf(split.standing) != Removal::kNone) continue;
    Partition partition(graph, goal.measure, split.parts, meter);
    // The tally means the same on every level and the cut does not. So the tally is held until
    // the cut has come down to the budget.
    if (!goal.limit) {
      const Standing now = partition.standing();
      if (now.cut <= goal.budget) {
        aim = level == top ? aim : goal;
      } else if (!aim.limit && aim.budget > goal.budget &&
                 (level < top || now.cut / 3 < aim.budget)) {
        aim.limit = now.tally;
      }
    }
    Energy energy = EnergyFor(partition, aim, split.price, kLoose);
    DetachVertices(partition, energy, meter);
    AnnealBorders(partition, energy,
                  {.start_temperature = settings.heat,
                   .moves_per_net = settings.moves_per_net *
                                    (level == top && graph.linked_count() < 2000 ? 2 : 1)},
                  random, meter);
    // Flows are cheap on coarse levels. The finest has narrow ones, and so the next needs none.
    const double affordable =
        static_cast<double>(settings.corridor_pins) / static_cast<double>(1 + graph.pin_count());
    if (settings.width > 0 && level < top && (level != 1 || affordable > settings.width / 2))
      RefineByFlows(partition, energy, std::min(settings.width, affordable), random, meter);
    JoinWherePaying(partition, energy, meter);
    // A few nodes that no border can use say nothing about the price, but would drive it to
    // nothing.
    if (level == top) lowest_price = std::max(energy.price(), split.price / 3) / 1.5;
    split = {partition.parts(), partition.standing(),
             goal.limit ? energy.price() : std::max(lowest_price, energy.price())};
  }
  return split;
}

Split DescendAfresh(const Hierarchy& hierarchy, const CutGoal& goal,
                    const DescentSettings& settings, Random& random, Meter& meter) {
  const Cost least_cut = settings.hopeful ? goal.budget * 2 / 3 : 0;
  Split split = Agglomerate(hierarchy.Level(hierarchy.top()), AimOf(goal, settings), least_cut,
                            settings.moves_per_net, random, meter);
  return Descend(hierarchy, std::move(split), goal, settings, random, meter);
}

Split Settle(const Hypergraph& graph, const CutGoal& goal, const Split& start,
             const DescentSettings& settings, Random& random, Meter& meter) {
  Partition partition(graph, goal.measure, start.parts, meter);
  const Standing first = partition.standing();
  Energy energy = EnergyFor(partition, goal, start.price, kFirm);
  const BorderSchedule schedule{.start_temperature = settings.heat,
                                .end_temperature = 0.05,
                                .moves_per_net = settings.moves_per_net,
                                .keep_best = true};
  if (settings.width > 0) RefineByFlows(partition, energy, settings.width, random, meter);
  AnnealBorders(partition, energy, schedule, random, meter);
  // Under ever more pressure, tally is given up for the budget or cut for the limit.
  constexpr int kPressings = 2;
  double pressure = 1;
  for (int round = 0; round < kPressings && goal.ValueOf(partition.standing()) == Removal::kNone;
       ++round) {
    pressure *= goal.limit ? 0.3 : 3;
    Energy pressed = EnergyFor(partition, goal, start.price * pressure, kFirm);
    if (settings.width > 0) RefineByFlows(partition, pressed, settings.width, random, meter);
    AnnealBorders(partition, pressed, schedule, random, meter);
  }
  if (goal.IsOverBudget(partition.standing().cut)) {
    JoinToBudget(partition, goal.budget, meter);
    Energy afresh = EnergyFor(partition, goal, start.price, kFirm);
    AnnealBorders(partition, afresh, schedule, random, meter);
  }
  if (goal.ValueOf(first) < goal.ValueOf(partition.standing()))
    return {start.parts, first, start.price};
  return {partition.parts(), partition.standing(), start.price};
}

}  // namespace k2ga

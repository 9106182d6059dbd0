#pragma once

#include <optional>

#include "server/search/objectives/components/multilevel/energy.h"
#include "server/search/objectives/components/multilevel/hierarchy.h"
#include "server/search/schedule/deadline.h"

namespace k2ga {

struct DescentSettings {
  // The top level aims to leave `tally`, or without one to cost `overdraft` times the budget, since
  // coarse borders are longer than they will be.
  std::optional<Value> tally;
  double overdraft = 1;
  bool hopeful = false;  // Keeps a top border that is too long, in case refinement makes it fit.
  double heat = 0.5;     // The annealer's first temperature on each level.
  double moves_per_net = 50;       // The annealer's moves for each cut net.
  double width = 0.2;              // Of the corridors of RefineByFlows; 0 for no flows.
  int64_t corridor_pins = 20'000;  // A large level narrows its corridors to about this many pins.
  Deadline deadline;  // Once it has passed, a split that meets the goal is refined no further.
};

// Partitions the top of the hierarchy from each vertex alone, and goes on as Descend.
[[nodiscard]] Split DescendAfresh(const Hierarchy& hierarchy, const CutGoal& goal,
                                  const DescentSettings& settings, Random& random, Meter& meter);

// Refines a split of the top level, on each level from the top down.
[[nodiscard]] Split Descend(const Hierarchy& hierarchy, Split split, const CutGoal& goal,
                            const DescentSettings& settings, Random& random, Meter& meter);

// Refines on one level, and gives up whole borders if that is what it takes to keep to a budget.
// The result may still miss the goal.
[[nodiscard]] Split Settle(const Hypergraph& graph, const CutGoal& goal, const Split& start,
                           const DescentSettings& settings, Random& random, Meter& meter);

}  // namespace k2ga

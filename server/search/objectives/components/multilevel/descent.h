#pragma once

#include <optional>

#include "server/search/objectives/components/multilevel/energy.h"
#include "server/search/objectives/components/multilevel/hierarchy.h"
#include "server/search/schedule/deadline.h"

namespace k2ga {

struct DescentSettings {
  // From scratch, the top is split so as to leave this tally, or without one so as to cost this
  // many times the budget. Coarse borders are longer than they will be.
  std::optional<Value> tally;
  double overdraft = 1;
  // Whether to keep a border there that is too long even so, in case refinement makes it fit.
  bool hopeful = false;
  // The annealer's first temperature on each level, and its moves for each cut net.
  double heat = 0.5;
  double moves_per_net = 50;
  // The flow refinement's; 0 for none.
  double width = 0.2;
  // On a large level the width is less, so that a corridor has about this many pins.
  int64_t corridor_pins = 20'000;
  // After this, a split that meets the goal is refined no further.
  Deadline deadline;
};

// Partitions the top of the hierarchy from each vertex alone, and goes on as Descend.
[[nodiscard]] Split DescendAfresh(const Hierarchy& hierarchy, const CutGoal& goal,
                                  const DescentSettings& settings, Random& random, Meter& meter);

// Refines a split of the top there, and on each level below.
[[nodiscard]] Split Descend(const Hierarchy& hierarchy, Split split, const CutGoal& goal,
                            const DescentSettings& settings, Random& random, Meter& meter);

// Refines on one level, and gives up whole borders if that is what it takes to keep to a budget.
// The result may still miss the goal.
[[nodiscard]] Split Settle(const Hypergraph& graph, const CutGoal& goal, const Split& start,
                           const DescentSettings& settings, Random& random, Meter& meter);

}  // namespace k2ga

#pragma once

#include <functional>
#include <optional>

#include "server/search/objectives/components/multilevel/descent.h"

namespace k2ga {

// Settings at random, from the ranges that have paid on some kind of graph.
[[nodiscard]] CoarseningSettings DrawCoarsening(const Hypergraph& graph, const CutGoal& goal,
                                                Random& random);
[[nodiscard]] DescentSettings DrawDescent(const Hypergraph& graph, Deadline deadline,
                                          Random& random);

// An estimate of the tally if the split were made to cost just the budget.
[[nodiscard]] double TallyAtBudget(const Split& split, const CutGoal& goal);

struct ScoutingHints {
  // About the tally that the budget should reach.
  std::optional<double> aim;
  // How many times longer a border is halfway up the hierarchy than when it is refined.
  std::optional<double> shrinkage;
  // A split that is over the budget gets another try if it might then get below this.
  Value to_beat = 0;
  Deadline deadline;
};

struct Scouted {
  Split split;
  std::optional<double> shrinkage;  // As it turned out.
};

// The multilevel search from scratch. It coarsens the graph halfway. From there on searches are
// cheap, so it sends out several scouts, each with a hierarchy of its own, and refines the best mix
// of what they find. `on_split` hears of each refined split, the last one included.
[[nodiscard]] Scouted SearchFromScratch(const Hypergraph& graph, const CutGoal& goal,
                                        const ScoutingHints& hints,
                                        const std::function<void(const Split&)>& on_split,
                                        Random& random, Meter& meter);

}  // namespace k2ga

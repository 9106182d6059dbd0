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
  std::optional<double> aim;  // About the tally that the budget should reach.
  // How many times longer a border is halfway up the hierarchy than when it is refined.
  std::optional<double> shrinkage;
  Value to_beat = 0;  // A split over the budget gets another try if it might get below this tally.
  Deadline deadline;
};

// Hears of splits of the whole graph as the search makes them.
struct ScoutingListener {
  // Whether a split that has not been refined yet is worth hearing of.
  std::function<bool(Standing)> wants;
  std::function<void(const Split&)> on_coarse;
  std::function<void(const Split&)> on_refined;  // Each, the last one included.
};

struct Scouted {
  Split split;
  std::optional<double> shrinkage;  // As it turned out.
};

// The multilevel search from scratch. It coarsens the graph halfway. Searches of that level are
// cheap, so it sends out several scouts, each with a hierarchy of its own, and refines the best mix
// of what they find.
[[nodiscard]] Scouted SearchFromScratch(const Hypergraph& graph, const CutGoal& goal,
                                        const ScoutingHints& hints,
                                        const ScoutingListener& listener, Random& random,
                                        Meter& meter);

}  // namespace k2ga

#pragma once

#include "server/search/driver/objective.h"
#include "server/search/schedule/schedule.h"

namespace k2ga {

// The time that a solve sets aside for what follows its search.

// For the result to reach a caller whose deadline is `time` from the request's arrival.
[[nodiscard]] inline Seconds TransitTime(const Graph& graph, Seconds time) {
  constexpr Seconds kOnTheWire(0.25);
  // Encoding, sending and decoding, in traversals of the graph.
  constexpr double kTraversals = 20;
  const auto traversal = static_cast<double>(graph.traversal_work());
  return std::min(kOnTheWire + Schedule::UsualTime(kTraversals * traversal), time / 2);
}

// For freeing the search's memory and counting the result: about five passes over a large graph,
// four more with weights, and four more if the answer is to be finished on exact ones. `pass_time`
// was measured, and may include waiting for a worker, so the graph's size bounds it. A pass over
// `arrows` is so much slower that weights add little.
[[nodiscard]] inline Seconds ReportTime(Seconds pass_time, const Objective& objective,
                                        bool arrows) {
  constexpr double kSlowest = 4;  // Times the usual.
  constexpr Seconds kNegligible(0.02);
  const Graph& graph = objective.graph();
  const int for_weights = (graph.weighted() ? 4 : 0) + (objective.weights().exact() ? 0 : 4);
  const int passes = 5 + (arrows ? 0 : for_weights);
  const Seconds most = Schedule::UsualTime(kSlowest * static_cast<double>(graph.traversal_work()));
  return std::max(Seconds(0), passes * std::min(pass_time, most) - kNegligible);
}

}  // namespace k2ga

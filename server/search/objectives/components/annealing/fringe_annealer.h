#pragma once

#include <optional>
#include <span>
#include <vector>

#include "server/runtime/random.h"
#include "server/search/objectives/components/construction/subproblem.h"
#include "server/search/objectives/components/local_search/residual.h"
#include "server/search/schedule/deadline.h"

namespace k2ga {

// Temperatures and the worth are in units of one removed node.
struct FringeSettings {
  double start_temperature = 0.35;
  double end_temperature = 0.09;
  // How many times over pairs within the fringe count. Above 1, runs settle on many small pieces
  // more often than on one large one.
  double aversion = 1.5;
  // A first guess at what cutting off one more node is worth. Feedback corrects it.
  std::optional<double> worth;
};

struct FringeResult {
  // At most the budget. It may be worse than the start.
  std::vector<NodeId> removed;
  // The worth that held the state at the budget in the end.
  double worth = 0;
};

// Simulated annealing for plain problems in which a giant component survives.
//
// The state is the fringe, the nodes that are cut off from the giant, and the removed nodes are its
// neighbours. A move takes one node into the fringe or out of it. Unlike a merge of parts it can be
// undone by one move, so the run does not drift. Nearly all moves would be refused, so they are
// drawn in proportion to their chance of acceptance (Bortz, Kalos and Lebowitz, 1975).
//
// Starts from what the feasible `start` cuts off. `pieces` is scratch space.
[[nodiscard]] FringeResult AnnealFringe(const Subproblem& subproblem, std::span<const NodeId> start,
                                        const FringeSettings& settings, RunLength length,
                                        Residual& pieces, Random& random, Meter& meter);

}  // namespace k2ga

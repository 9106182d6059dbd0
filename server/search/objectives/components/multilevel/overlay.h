#pragma once

#include "server/search/objectives/components/multilevel/descent.h"

namespace k2ga {

// Splits the cells that lie in several parts.
[[nodiscard]] Grouping Intersect(std::span<const int32_t> cells, std::span<const PartId> parts,
                                 Meter& meter);

// The multilevel crossover. Laid over each other, several cuts divide a hypergraph into cells.
// Contracting each leaves few vertices, and every border between them is one that has been
// refined, so a search of the cells weighs whole borders against each other at their true cost.
//
// `cells` has a label for each vertex. The search starts from `start`, and goes on until it has
// done `work`. If `start` meets the goal, the result is no worse.
[[nodiscard]] Split SearchOverlay(const Hypergraph& graph, const CutGoal& goal, const Split& start,
                                  std::span<const int32_t> cells, Work work, Random& random,
                                  Meter& meter);

// SearchOverlay on the cells that `splits` make, starting from the most promising split.
[[nodiscard]] Split MixSplits(const Hypergraph& graph, const CutGoal& goal,
                              std::span<const Split> splits, Work work, Random& random,
                              Meter& meter);

}  // namespace k2ga

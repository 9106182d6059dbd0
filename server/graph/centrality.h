#pragma once

#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// Shortest paths are followed from every node while n * (n + 2m) is at most this. Above it, each
// component is searched from kExactPathWork / (n + 2m) random pivots, but at least kMinPivots.
inline constexpr Work kExactPathWork = 20'000'000;
inline constexpr int kMinPivots = 8;

struct PathCentralities {
  // Equation 1, scaled by the component's share of the graph (Wasserman and Faust).
  std::vector<double> closeness;
  // Equation 2, with each unordered pair counted once.
  std::vector<double> betweenness;
};

// The pivots for each component that `exact_work` pays for.
[[nodiscard]] int64_t PivotCount(const Graph& graph, Work exact_work = kExactPathWork);

// Brandes's algorithm on all the executor's threads. Throws Interrupted.
[[nodiscard]] PathCentralities ComputePathCentralities(const Graph& graph, Executor& executor,
                                                       Work exact_work = kExactPathWork);

// Equation 4; zero for nodes with fewer than two neighbours. O(m^1.5) at worst.
[[nodiscard]] std::vector<double> ComputeClustering(const Graph& graph, Meter& meter);

}  // namespace k2ga

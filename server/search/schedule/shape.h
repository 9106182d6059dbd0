#pragma once

#include "server/graph/graph.h"

namespace k2ga {

// What a search goes by of a graph's size and structure, worked out once. O(n).
struct GraphShape {
  explicit GraphShape(const Graph& graph);

  // Whether so many bytes for each node no longer fit into a core's cache.
  [[nodiscard]] bool OutgrowsCache(int64_t bytes) const { return nodes * bytes >= 800'000; }

  int64_t nodes;
  int64_t linked_nodes;  // Those that have an edge.
  Work pass;             // The work of walking the whole graph once.
  // A pass takes a millisecond or more, so annealing the whole graph takes seconds.
  bool slow_to_walk;
  // A pass takes a hundredth of a second or more, so dozens of them delay the first good answer.
  bool large;
  // Neighbourhoods grow fast and have few cycles. No numbering makes such a graph quick to walk,
  // and it seldom has a long cut. A graph that fits into the cache is not looked at.
  bool looks_random;
  // It looks random, and is so large that folding it would take a second.
  bool slow_to_fold;
  // Some node has 15 times the mean degree.
  bool has_hubs;
  // One node has a hundredth of all as neighbours, so much of the graph hangs on hubs.
  bool hangs_on_hubs;
};

// What a walk reads of each node, beside its edges.
inline constexpr int64_t kBytesPerVisit = 16;

}  // namespace k2ga

#pragma once

#include <functional>
#include <vector>

#include "server/graph/graph.h"

// Quick answers, from which the model's far-seeing features are read. They use none of the
// search's code, because the search may be tuned and a feature must stay as it is. See
// docs/model.md.
namespace k2ga {

struct Sketch {
  // The first `held` fit the budget, and leave `pairs`. The others are those given up last.
  std::vector<NodeId> nodes;
  NodeId held = 0;
  Value pairs = 0;
  double price = 0;  // What a node more or less is worth, in pairs.

  [[nodiscard]] std::span<const NodeId> fitting() const { return std::span(nodes).first(held); }
};

// If set, it hears of each sketch's nodes that fit the budget, on the thread that has just made it.
using SketchListener = std::function<void(std::span<const NodeId>)>;

// Restores all but the best of the `removed`.
[[nodiscard]] Sketch SketchFrom(const Graph& graph, NodeId budget, std::vector<NodeId> removed,
                                Meter& meter);

// Whether the budget is under 2% of the nodes, so that a good answer is a few long cuts.
[[nodiscard]] inline bool CallsForLongCuts(const Graph& graph, NodeId budget) {
  return 50 * int64_t{budget} < graph.node_count();
}

// Fewer where they are slow or tell little: under a large budget, and on a huge graph. A large
// graph that looks random has no long cut, and gets none.
[[nodiscard]] int CountCoarsenings(const Graph& graph, NodeId budget);

// From the borders of that many coarsenings. `meanwhile` runs beside their common first levels. The
// result does not depend on the threads. Throws Interrupted.
[[nodiscard]] std::vector<Sketch> SketchByCoarsening(const Graph& graph, NodeId budget,
                                                     const std::function<void(Meter&)>& meanwhile,
                                                     Executor& executor,
                                                     const SketchListener& listener = {});

}  // namespace k2ga

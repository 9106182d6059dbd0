#pragma once

#include <optional>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// A graph's edges, numbered from 0. Immutable.
class Links {
 public:
  // O(n + m).
  Links(const Graph& graph, Meter& meter);
  // Those of a Wiring. Two ends may not tell which is meant, so they cannot be looked up with Find.
  explicit Links(std::vector<Edge> edges) : edges_(std::move(edges)) {}

  // Those of a graph have their lower end first.
  [[nodiscard]] std::span<const Edge> edges() const { return edges_; }
  // In either direction. O(log degree).
  [[nodiscard]] std::optional<int32_t> Find(Edge edge) const;

 private:
  std::vector<Edge> edges_;
  std::vector<int32_t> first_;  // For each node, the first edge of which it is the lower end.
};

}  // namespace k2ga

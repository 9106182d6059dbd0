#pragma once

#include <span>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// Cliques that together hold every edge, but for those of twins. An edge may lie in several.
struct CliqueCover {
  std::vector<int32_t> starts{0};
  std::vector<NodeId> members;
  // Twins are adjacent and have the same other neighbours, at least one. Only the first of them is
  // listed, and stands for all. For each node, this is that one, or the node itself.
  std::vector<NodeId> listed_as;

  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(starts.size() - 1); }
  [[nodiscard]] std::span<const NodeId> operator[](int32_t clique) const {
    return {members.data() + starts[clique], members.data() + starts[clique + 1]};
  }
};

// Greedy, and near-linear: it has no more members in all than the edges have ends, and where
// triangles prove rare it stops looking for them.
[[nodiscard]] CliqueCover CoverWithCliques(const Graph& graph, Meter& meter);

}  // namespace k2ga

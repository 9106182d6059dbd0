#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "server/graph/components.h"
#include "server/problem/costs.h"
#include "server/problem/weights.h"

// What explains an answer: which of its nodes work together, and which others would do the same.
namespace k2ga {

// Removed nodes that border the same pieces, directly or through each other's.
struct CutGroup {
  static constexpr size_t kNamed = 10;

  std::vector<int32_t> members;  // Positions among the removed nodes, rising.
  // The weight of its pieces. For supply, the members' own counts too.
  Amount cut_off = 0;
  int64_t nodes = 0;  // That weigh this.
  int64_t pieces = 0;
  std::vector<NodeId> heaviest;  // Of those nodes, up to kNamed, heaviest first.
};

// The caller's nodes: the first `count` of a graph from Expand.
struct RealNodes {
  NodeId count;
  std::span<const double> weights;  // Empty if each weighs 1.
  const std::optional<std::vector<NodeId>>& sources;
  // Whether every piece is cut off, since the others have been left out.
  bool only_cut_off = false;

  [[nodiscard]] double WeightOf(NodeId node) const { return weights.empty() ? 1 : weights[node]; }
};

// Puts each removed node into one group; those that cut off most come first. A piece is cut off if
// it has no source, or without sources if it is not the heaviest that its component has left.
// `left` is without `removed` and any super-source. O(n), beside the removed nodes' edges.
[[nodiscard]] std::vector<CutGroup> GroupIntoCuts(const Graph& graph, const RealNodes& real,
                                                  std::span<const NodeId> removed,
                                                  const Components& left, Meter& meter);

struct StandInRules {
  Measure measure;
  size_t most = 0;  // For each removed node.
  // If set, it has the last word on putting a node in the place of the one at a position.
  std::function<bool(size_t, NodeId)> confirms;
};

// For each removed node, others that cost no more and leave the same tally in its place. They are
// in series with it: most of the piece that they lie in is behind them. An equal cut elsewhere is
// another answer. Each node takes a pass over its component, and the list ends where the meter
// stops.
[[nodiscard]] std::vector<std::vector<NodeId>> FindStandIns(const Graph& graph, const Costs& costs,
                                                            std::span<const NodeId> removed,
                                                            const StandInRules& rules,
                                                            Meter& meter);

}  // namespace k2ga

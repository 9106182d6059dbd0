#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include "server/graph/measure.h"

namespace k2ga {

// Tarjan's search for cut nodes, without recursion. For every node of one component it tells what
// removing that node would cut off, in O(the component's edges) and without allocating.
class CutTree {
 public:
  // A node of the depth-first tree.
  struct Visit {
    NodeId node;
    int32_t parent;        // An index into the visits; -1 at the root.
    Weight subtree;        // Its size, this node included.
    Weight cut_off;        // The size of those child subtrees that hang on this node alone.
    Value cut_tally;       // The measure of those subtrees.
    int32_t low;           // The earliest visit that the subtree has an edge to.
    int32_t edges_looked;  // Where to resume among the neighbours.

    // Whether this subtree becomes a component of its own when its parent is removed.
    [[nodiscard]] bool hangs_on_parent() const { return low >= parent; }

    // How far the tree's measure falls if this node is removed from a component of the given size.
    [[nodiscard]] Value Gain(int64_t size, Measure measure = {}, Weight weight = 1) const {
      return measure.Of(size) - measure.Own(weight) - cut_tally -
             measure.Of(size - weight - cut_off);
    }
  };

  // A visit costs about this many edge looks, mostly in mispredicted branches.
  static constexpr Work kVisitWork = 12;

  // The work of walking a whole graph.
  [[nodiscard]] static Work PassWork(const Graph& graph) {
    return graph.traversal_work() + kVisitWork * graph.node_count();
  }

  explicit CutTree(const Graph& graph, Measure measure = {})
      : graph_(&graph),
        measure_(measure),
        index_(graph.node_count(), kUnseen),
        visits_(graph.node_count()) {}

  // Forgets all walks, and keeps the next ones out of `removed`. O(n).
  void Reset(std::span<const NodeId> removed) {
    std::ranges::fill(index_, kUnseen);
    for (const NodeId node : removed) Close(node);
  }

  // Keep a node out of the next walks, or let them in again.
  void Close(NodeId node) { index_[node] = kClosed; }
  void Open(NodeId node) { index_[node] = kUnseen; }

  // False for closed nodes, and for walked ones until they are opened again.
  [[nodiscard]] bool IsOpen(NodeId node) const { return index_[node] == kUnseen; }

  // The component of the open node `root`, parents before children. Valid until the next walk.
  std::span<const Visit> Walk(NodeId root, Meter& meter);

  // Whether the visit at `index` of a walk is a cut node. Not for a weighted graph.
  [[nodiscard]] static bool IsCut(std::span<const Visit> walk, size_t index) {
    if (index > 0) return walk[index].cut_off > 0;
    return walk.size() > 1 && walk[1].subtree < walk[0].cut_off;
  }

 private:
  static constexpr int32_t kUnseen = -1;
  // Above every index, so that closed nodes drop out of the minimum without a branch.
  static constexpr int32_t kClosed = std::numeric_limits<int32_t>::max();

  const Graph* graph_;
  Measure measure_;
  std::vector<int32_t> index_;
  std::vector<Visit> visits_;
};

// Calls `body` for each node that is not removed, with its visit and its component's node count.
template <typename Body>
void VisitAll(const Graph& graph, std::span<const NodeId> removed, Meter& meter, const Body& body) {
  CutTree cuts(graph);
  cuts.Reset(removed);
  for (NodeId root = 0; root < graph.node_count(); ++root) {
    if (!cuts.IsOpen(root)) continue;
    const std::span<const CutTree::Visit> walk = cuts.Walk(root, meter);
    for (const CutTree::Visit& visit : walk) {
      meter.Spend(4);
      body(visit, std::ssize(walk));
    }
  }
}

}  // namespace k2ga

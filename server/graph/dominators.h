#pragma once

#include <span>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// A dominator tree: a node's ancestors are the nodes that lie on every path to it from the roots.
// So removing a node cuts off just its subtree. The method is Semi-NCA (Georgiadis, 2005), which
// takes about linear time in what the roots reach. One worker's, and it serves many searches.
//
// The nodes that are reached have *places* from 1, each after its ancestors. Place 0 stands for all
// the roots together.
class Dominators {
 public:
  explicit Dominators(NodeId node_count) : place_(node_count) {}

  // `successors(node, visit)` calls `visit` with the target of each of the node's arcs.
  void Run(std::span<const NodeId> roots, const auto& successors, Meter& meter) {
    Begin(roots);
    while (!waiting_.empty()) {
      const Arrival arrival = waiting_.back();
      waiting_.pop_back();
      if (!Arrive(arrival, meter)) continue;
      const int32_t from = place_[arrival.node];
      successors(arrival.node, [&](NodeId next) { waiting_.push_back({next, from}); });
    }
    Link(meter);
  }

  // One more than the last place.
  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(entries_.size()); }
  // 0 for a node that was not reached.
  [[nodiscard]] int32_t PlaceOf(NodeId node) const { return place_[node]; }
  [[nodiscard]] NodeId NodeAt(int32_t place) const { return entries_[place].node; }
  [[nodiscard]] int32_t ParentOf(int32_t place) const { return entries_[place].parent; }

  // For each place, the sum of `weight_of(node)` over its subtree.
  template <typename Number>
  void SumSubtrees(const auto& weight_of, std::vector<Number>& sums) const {
    sums.assign(entries_.size(), Number());
    for (int32_t place = size() - 1; place > 0; --place)
      sums[ParentOf(place)] += sums[place] += weight_of(NodeAt(place));
  }

 private:
  struct Arrival {
    NodeId node;
    int32_t from;
  };
  struct Entry {
    NodeId node;
    int32_t parent;    // In the depth-first search, and at last in the dominator tree.
    int32_t ancestor;  // Further up the search's tree, as paths are compressed...
    int32_t least;     // ...and the least semidominator on the way there.
    int32_t last_arc;  // Into it, beside that of the search's tree; or -1.
  };
  struct Arc {
    int32_t from;
    int32_t next;
  };

  void Begin(std::span<const NodeId> roots);
  // Whether the node is new.
  bool Arrive(Arrival arrival, Meter& meter);
  void Link(Meter& meter);
  // Over the path up from a place, as far as it lies beyond `current`.
  int32_t LeastAbove(int32_t place, int32_t current);

  std::vector<int32_t> place_;
  std::vector<Entry> entries_;
  std::vector<Arc> arcs_;
  std::vector<Arrival> waiting_;
  std::vector<int32_t> semidominators_;
  std::vector<int32_t> path_;
};

}  // namespace k2ga

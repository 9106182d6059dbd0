#pragma once

#include <array>
#include <span>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// A set of nodes, with the effect that moving any one node in or out has on its neighbourhood.
//
// A member covers itself and its neighbours. A node's reach is how many nodes it would be the first
// to cover, or for a member how many it alone covers. So a move changes the number of the set's
// neighbours by the reach less one.
class Fringe {
 public:
  // Nodes are grouped by reach: first those outside the set, then the members. The last group of
  // each kind also holds all longer reaches.
  static constexpr int kReaches = 8;
  static constexpr int kGroups = 2 * kReaches;

  // The empty set. O(n).
  explicit Fringe(const Graph& graph);

  // Moves the node in or out. O(its edges, and those of the nodes within its reach).
  void Flip(NodeId node, Meter& meter);

  [[nodiscard]] NodeId size() const { return size_; }
  // The nodes outside the set that have a neighbour in it.
  [[nodiscard]] NodeId neighbour_count() const { return covered_ - size_; }
  [[nodiscard]] bool Has(NodeId node) const { return entries_[node].member; }
  [[nodiscard]] int32_t Reach(NodeId node) const { return entries_[node].reach; }
  [[nodiscard]] std::span<const NodeId> Group(int index) const { return groups_[index]; }

 private:
  struct Entry {
    int32_t covers = 0;
    NodeId coverers = 0;  // Their exclusive or, which names the coverer while there is only one.
    int32_t reach = 0;
    int32_t position = 0;  // In its group.
    uint8_t group = 0;
    bool member = false;
  };

  // `by` starts to cover the node if `step` is 1, and stops if it is -1.
  Work Cover(NodeId node, NodeId by, int step);
  void ChangeReach(NodeId node, int change);
  void Enlist(NodeId node);
  void Delist(NodeId node);

  const Graph& graph_;
  std::vector<Entry> entries_;
  std::array<std::vector<NodeId>, kGroups> groups_;
  NodeId size_ = 0;
  NodeId covered_ = 0;
};

}  // namespace k2ga

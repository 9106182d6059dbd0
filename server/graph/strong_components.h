#pragma once

#include <algorithm>
#include <limits>

#include "server/graph/components.h"
#include "server/graph/digraph.h"

namespace k2ga {

// Tarjan's search for the strong components of a part of a graph. One worker's.
class StrongSearch {
 public:
  explicit StrongSearch(const Digraph& graph) : graph_(graph), low_(graph.node_count()) {}

  // Calls `found` with the nodes of each component, after all those that it has an arc to. It
  // takes the arcs for which `follows(from, to)` holds, and those must stay among `nodes`.
  void Run(std::span<const NodeId> nodes, const auto& follows, const auto& found, Meter& meter) {
    for (const NodeId node : nodes) low_[node] = 0;
    open_.clear();
    path_.clear();
    for (const NodeId start : nodes) {
      if (low_[start] == 0) Enter(start, meter);
      while (!path_.empty()) {
        if (const NodeId next = Advance(follows); next != kNoNode) {
          Enter(next, meter);
        } else {
          Leave(found);
        }
      }
    }
  }

 private:
  static constexpr int32_t kDone = std::numeric_limits<int32_t>::max();

  struct Visit {
    NodeId node;
    int32_t place;  // Among the open nodes, from 1.
    int32_t next_arc;
  };

  void Enter(NodeId node, Meter& meter) {
    meter.Spend(4 + Digraph::VisitWork(graph_.Out(node)));
    open_.push_back(node);
    path_.push_back({node, low_[node] = static_cast<int32_t>(open_.size()), 0});
  }

  // The next new node that the end of the path has an arc to.
  NodeId Advance(const auto& follows) {
    Visit& visit = path_.back();
    const std::span<const NodeId> row = graph_.Out(visit.node);
    while (visit.next_arc < std::ssize(row)) {
      const NodeId next = row[visit.next_arc++];
      if (!follows(visit.node, next)) continue;
      if (low_[next] == 0) return next;
      low_[visit.node] = std::min(low_[visit.node], low_[next]);
    }
    return kNoNode;
  }

  void Leave(const auto& found) {
    const Visit visit = path_.back();
    path_.pop_back();
    if (low_[visit.node] < visit.place) {
      int32_t& above = low_[path_.back().node];
      above = std::min(above, low_[visit.node]);
      return;
    }
    const std::span<const NodeId> members = std::span(open_).subspan(visit.place - 1);
    for (const NodeId member : members) low_[member] = kDone;
    found(members);
    open_.resize(visit.place - 1);
  }

  const Digraph& graph_;
  // For an open node, the least place that it is known to reach; 0 for a new one.
  std::vector<int32_t> low_;
  std::vector<NodeId> open_;  // Seen, but in no component yet.
  std::vector<Visit> path_;
};

// As FindComponents, for the strong components of `arrows`. `graph` has the same nodes, and gives
// their weights. An arc between two components goes to the one with the lower index. O(n + m).
[[nodiscard]] Components FindStrongComponents(const Digraph& arrows, const Graph& graph,
                                              std::span<const NodeId> removed, Meter& meter);

}  // namespace k2ga

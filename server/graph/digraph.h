#pragma once

#include <span>
#include <vector>

#include "server/graph/graph.h"

namespace k2ga {

// An immutable directed graph in compressed sparse rows, safe to share between threads.
class Digraph {
 public:
  // Each arc goes from its source to its target, and may be repeated. O(n + m).
  Digraph(NodeId node_count, std::span<const Edge> arcs, Meter& meter)
      : out_(node_count, arcs, &Edge::source, &Edge::target, meter),
        in_(node_count, arcs, &Edge::target, &Edge::source, meter) {}

  // The same nodes, with the arcs for which `keeps(from, to)` holds.
  [[nodiscard]] Digraph Where(const auto& keeps, Meter& meter) const {
    std::vector<Edge> arcs;
    for (NodeId node = 0; node < node_count(); ++node) {
      meter.Spend(2 + 2 * std::ssize(Out(node)));
      for (const NodeId next : Out(node)) {
        if (keeps(node, next)) arcs.push_back({node, next});
      }
    }
    return {node_count(), arcs, meter};
  }

  [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(out_.first.size() - 1); }
  [[nodiscard]] int64_t arc_count() const { return std::ssize(out_.ends); }
  // The work of visiting every node and arc once.
  [[nodiscard]] Work pass() const { return kVisitWork * Work{node_count()} + 2 * arc_count(); }
  // That of one node, with its arcs in one direction.
  [[nodiscard]] static Work VisitWork(std::span<const NodeId> arcs) {
    return kVisitWork + 2 * std::ssize(arcs);
  }

  [[nodiscard]] std::span<const NodeId> Out(NodeId node) const { return out_.Of(node); }
  [[nodiscard]] std::span<const NodeId> In(NodeId node) const { return in_.Of(node); }
  [[nodiscard]] std::span<const NodeId> Next(NodeId node, bool backward) const {
    return backward ? In(node) : Out(node);
  }
  // The paths of two arcs through a node.
  [[nodiscard]] int64_t PathsThrough(NodeId node) const {
    return std::ssize(In(node)) * std::ssize(Out(node));
  }

 private:
  static constexpr Work kVisitWork = 5;

  struct Rows {
    Rows(NodeId node_count, std::span<const Edge> arcs, NodeId Edge::*owner, NodeId Edge::*other,
         Meter& meter);

    [[nodiscard]] std::span<const NodeId> Of(NodeId node) const {
      return {ends.data() + first[node], ends.data() + first[node + 1]};
    }

    std::vector<uint32_t> first;
    std::vector<NodeId> ends;
  };

  Rows out_;
  Rows in_;
};

// Follows the arcs from the nodes of `queue` on, and appends each node that `enters` admits. That
// is asked for every arc, so it has to remember what it has admitted.
void Flood(const Digraph& graph, std::vector<NodeId>& queue, const auto& enters, Meter& meter,
           bool backward = false) {
  for (size_t head = 0; head < queue.size(); ++head) {
    const std::span<const NodeId> row = graph.Next(queue[head], backward);
    meter.Spend(Digraph::VisitWork(row));
    for (const NodeId next : row) {
      if (enters(next)) queue.push_back(next);
    }
  }
}

// A flag for each node that the `starts` reach by way of nodes that are not flagged as `removed`,
// which may be empty.
[[nodiscard]] std::vector<uint8_t> Reached(const Digraph& graph, std::span<const NodeId> starts,
                                           std::span<const uint8_t> removed, Meter& meter);

}  // namespace k2ga

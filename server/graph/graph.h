#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "server/runtime/meter.h"

namespace k2ga {

using NodeId = int32_t;
// The value of an objective or a measure, such as a number of pairs.
using Value = int64_t;

inline constexpr NodeId kNoNode = -1;

// The connected pairs in one component of the given size.
constexpr Value Pairs(int64_t size) { return size * (size - 1) / 2; }

struct Edge {
  NodeId source;
  NodeId target;
};

// An immutable simple undirected graph in compressed sparse rows, safe to share between threads.
class Graph {
 public:
  // Nodes and adjacency entries are indexed in 32 bits.
  static constexpr int64_t kMaxNodes = 1'000'000'000;
  static constexpr int64_t kMaxEdges = 1'000'000'000;

  // Drops and counts self-loops and repeated edges. Every end must be below `node_count`. O(n + m).
  Graph(NodeId node_count, std::span<const Edge> edges, Meter& meter);

  [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(offsets_.size() - 1); }
  [[nodiscard]] int64_t edge_count() const { return std::ssize(neighbours_) / 2; }
  [[nodiscard]] int64_t self_loops_dropped() const { return self_loops_dropped_; }
  [[nodiscard]] int64_t repeats_dropped() const { return repeats_dropped_; }

  // The work of visiting every node and edge once.
  [[nodiscard]] Work traversal_work() const { return node_count() + std::ssize(neighbours_); }

  [[nodiscard]] int32_t Degree(NodeId node) const { return offsets_[node + 1] - offsets_[node]; }

  // In ascending order.
  [[nodiscard]] std::span<const NodeId> Neighbours(NodeId node) const {
    return {neighbours_.data() + offsets_[node], neighbours_.data() + offsets_[node + 1]};
  }

 private:
  std::vector<int32_t> offsets_;
  std::vector<NodeId> neighbours_;
  int64_t self_loops_dropped_ = 0;
  int64_t repeats_dropped_ = 0;
};

// 0, 1, ..., n - 1.
[[nodiscard]] std::vector<NodeId> AllNodes(const Graph& graph);

// One flag for each node of the graph, set for those in `nodes`.
[[nodiscard]] std::vector<uint8_t> Flags(const Graph& graph, std::span<const NodeId> nodes);

}  // namespace k2ga

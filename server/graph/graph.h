#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "server/runtime/meter.h"

namespace k2ga {

using NodeId = int32_t;
// The value of an objective or a measure, such as a number of pairs.
using Value = int64_t;

// A node's weight in whole units, or the sum of several: a component's size.
using Weight = int32_t;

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

  // The same graph, in which node `order[i]` is node i. O(n + m).
  [[nodiscard]] Graph Renumbered(std::span<const NodeId> order, Meter& meter) const;

  // The edges among `nodes`, which ascend, with `nodes[i]` as node i and without weights. O(n + m).
  [[nodiscard]] Graph Among(std::span<const NodeId> nodes, Meter& meter) const;

  // The same graph with one weight for each node. Their sum must be a Weight too.
  [[nodiscard]] Graph Weighted(std::vector<Weight> weights) &&;

  [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(offsets_.size() - 1); }
  [[nodiscard]] int64_t edge_count() const { return std::ssize(neighbours_) / 2; }
  [[nodiscard]] int64_t self_loops_dropped() const { return self_loops_dropped_; }
  [[nodiscard]] int64_t repeats_dropped() const { return repeats_dropped_; }

  [[nodiscard]] int32_t max_degree() const { return max_degree_; }

  // The work of visiting every node and edge once.
  [[nodiscard]] Work traversal_work() const { return node_count() + std::ssize(neighbours_); }

  // Otherwise every node weighs 1.
  [[nodiscard]] bool weighted() const { return !weights_.empty(); }
  [[nodiscard]] Weight WeightOf(NodeId node) const { return weighted() ? weights_[node] : 1; }
  [[nodiscard]] Weight total_weight() const { return weighted() ? total_weight_ : node_count(); }
  // Of a node that weighs anything: the geometric mean, which a few huge ones do not sway.
  [[nodiscard]] double usual_weight() const { return usual_weight_; }
  // Pairs(weight), summed over the nodes.
  [[nodiscard]] Value own_pairs() const { return own_pairs_; }

  [[nodiscard]] int32_t Degree(NodeId node) const { return offsets_[node + 1] - offsets_[node]; }

  // Where the node's neighbours begin among those of all nodes.
  [[nodiscard]] int32_t FirstEdge(NodeId node) const { return offsets_[node]; }

  // In ascending order.
  [[nodiscard]] std::span<const NodeId> Neighbours(NodeId node) const {
    return {neighbours_.data() + offsets_[node], neighbours_.data() + offsets_[node + 1]};
  }

  // For a loop that is at `queue[head]` and will ask for the neighbours of the next nodes. On a
  // large graph it would otherwise spend most of its time waiting for memory.
  void PrefetchAhead(std::span<const NodeId> queue, size_t head) const {
    constexpr size_t kAhead = 6;
    if (head + 2 * kAhead < queue.size()) __builtin_prefetch(&offsets_[queue[head + 2 * kAhead]]);
    if (head + kAhead < queue.size())
      __builtin_prefetch(neighbours_.data() + offsets_[queue[head + kAhead]]);
  }

 private:
  Graph() = default;

  std::vector<int32_t> offsets_;
  std::vector<NodeId> neighbours_;
  std::vector<Weight> weights_;
  Weight total_weight_ = 0;
  double usual_weight_ = 1;
  Value own_pairs_ = 0;
  int32_t max_degree_ = 0;
  int64_t self_loops_dropped_ = 0;
  int64_t repeats_dropped_ = 0;
};

// 0, 1, ..., n - 1.
[[nodiscard]] std::vector<NodeId> AllNodes(const Graph& graph);

// For each node, its position in an order of all nodes.
[[nodiscard]] std::vector<NodeId> Positions(std::span<const NodeId> order);

// One flag for each node of the graph, set for those in `nodes`.
[[nodiscard]] std::vector<uint8_t> Flags(const Graph& graph, std::span<const NodeId> nodes);

}  // namespace k2ga

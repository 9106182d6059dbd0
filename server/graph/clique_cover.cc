#include "server/graph/clique_cover.h"

#include <algorithm>

namespace k2ga {
namespace {

class Coverer {
 public:
  Coverer(const Graph& graph, Meter& meter)
      : graph_(graph),
        meter_(meter),
        covered_(2 * graph.edge_count(), 0),
        stamp_(graph.node_count(), 0) {}

  CliqueCover Run() {
    SetTwinsAside();
    // A node of low degree lies in few cliques, so those that it finds are the natural ones.
    for (int64_t degree = 1, seen = 0; seen < graph_.node_count(); degree *= 4) {
      for (NodeId node = 0; node < graph_.node_count(); ++node) {
        const int32_t own = std::max(1, graph_.Degree(node));
        if (own < degree || own >= 4 * degree) continue;
        ++seen;
        CoverEdgesOf(node);
      }
      meter_.Spend(graph_.node_count());
    }
    return std::move(cover_);
  }

 private:
  // Looking a node up in a sorted list costs about as much as scanning this many entries.
  static constexpr int64_t kSearchSteps = 12;

  void SetTwinsAside() {
    std::vector<NodeId>& listed_as = cover_.listed_as = AllNodes(graph_);
    std::vector<uint32_t> sums(graph_.node_count());
    const auto mixed = [](NodeId node) { return (node * 0x9e3779b1U >> 15) * (node | 1U); };
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      meter_.Spend(2 + 2 * Work{graph_.Degree(node)});
      sums[node] = mixed(node);
      for (const NodeId other : graph_.Neighbours(node)) sums[node] += mixed(other);
      for (const NodeId other : graph_.Neighbours(node)) {
        if (other > node) break;
        if (sums[other] != sums[node] || listed_as[other] != other || !AreTwins(other, node))
          continue;
        listed_as[node] = other;
        break;
      }
    }
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      const std::span<const NodeId> neighbours = graph_.Neighbours(node);
      meter_.Spend(1 + std::ssize(neighbours));
      if (std::ranges::all_of(neighbours, [&](NodeId other) { return listed_as[other] == node; })) {
        for (const NodeId other : neighbours) listed_as[other] = other;
      }
      for (size_t i = 0; i < neighbours.size(); ++i) {
        if (listed_as[node] != node || listed_as[neighbours[i]] != neighbours[i])
          covered_[graph_.FirstEdge(node) + i] = 1;
      }
    }
  }

  // They are adjacent.
  bool AreTwins(NodeId first, NodeId second) {
    if (graph_.Degree(first) != graph_.Degree(second)) return false;
    meter_.Spend(2 * Work{graph_.Degree(first)});
    const NodeId* theirs = graph_.Neighbours(second).data();
    for (const NodeId own : graph_.Neighbours(first)) {
      if (own == second) continue;
      if (*theirs == first) ++theirs;
      if (own != *theirs++) return false;
    }
    return true;
  }

  void CoverEdgesOf(NodeId node) {
    const std::span<const NodeId> neighbours = graph_.Neighbours(node);
    const uint8_t* const covered = covered_.data() + graph_.FirstEdge(node);
    meter_.Spend(2 + std::ssize(neighbours));
    for (size_t i = 0; i < neighbours.size(); ++i) {
      if (covered[i] != 0) continue;
      clique_ = {node, neighbours[i]};
      if (Promising()) Grow(node, i);
      Add();
    }
  }

  [[nodiscard]] bool Promising() const {
    constexpr int64_t kSample = 20'000;
    return cover_.size() < kSample || cover_.size() % 64 == 0 || 200 * grown_ > tried_;
  }

  // Only by nodes whose edge to `node` is not covered yet, and by few others.
  void Grow(NodeId node, size_t position) {
    constexpr size_t kMaxCandidates = 512;
    const std::span<const NodeId> neighbours = graph_.Neighbours(node);
    const uint8_t* const covered = covered_.data() + graph_.FirstEdge(node);
    const size_t end = std::min(neighbours.size(), position + kMaxCandidates);
    candidates_.clear();
    for (size_t i = position + 1; i < end; ++i) {
      if (covered[i] == 0) candidates_.push_back(neighbours[i]);
    }
    meter_.Spend(static_cast<Work>(end - position));
    if (candidates_.empty()) return;
    ++tried_;
    for (KeepNeighboursOf(clique_.back()); !candidates_.empty(); KeepNeighboursOf(clique_.back())) {
      clique_.push_back(candidates_.back());
      candidates_.pop_back();
    }
    if (clique_.size() > 2) ++grown_;
  }

  void KeepNeighboursOf(NodeId node) {
    if (candidates_.empty()) return;
    ++now_;
    ForEachEdgeTo(node, candidates_,
                  [&](size_t /*position*/, NodeId other) { stamp_[other] = now_ + 1; });
    ++now_;
    std::erase_if(candidates_, [&](NodeId other) { return stamp_[other] != now_; });
  }

  // Calls `visit` with the position of each of `others` among the node's neighbours.
  template <typename Visit>
  void ForEachEdgeTo(NodeId node, std::span<const NodeId> others, const Visit& visit) {
    const std::span<const NodeId> neighbours = graph_.Neighbours(node);
    meter_.Spend(8 + std::ssize(others) +
                 std::min(std::ssize(neighbours), kSearchSteps * std::ssize(others)));
    if (std::ssize(neighbours) > kSearchSteps * std::ssize(others)) {
      for (const NodeId other : others) {
        const auto found = std::ranges::lower_bound(neighbours, other);
        if (found != neighbours.end() && *found == other) visit(found - neighbours.begin(), other);
      }
      return;
    }
    for (const NodeId other : others) stamp_[other] = now_;
    for (size_t i = 0; i < neighbours.size(); ++i) {
      if (stamp_[neighbours[i]] == now_) visit(i, neighbours[i]);
    }
  }

  void Add() {
    ++now_;
    for (const NodeId member : clique_) {
      uint8_t* const covered = covered_.data() + graph_.FirstEdge(member);
      ForEachEdgeTo(member, clique_,
                    [&](size_t position, NodeId /*other*/) { covered[position] = 1; });
    }
    cover_.members.insert(cover_.members.end(), clique_.begin(), clique_.end());
    cover_.starts.push_back(static_cast<int32_t>(cover_.members.size()));
  }

  const Graph& graph_;
  Meter& meter_;
  CliqueCover cover_;
  std::vector<uint8_t> covered_;  // For each end of each edge.
  std::vector<int64_t> stamp_;
  int64_t now_ = 0;
  std::vector<NodeId> clique_;
  std::vector<NodeId> candidates_;
  int64_t tried_ = 0;
  int64_t grown_ = 0;
};

}  // namespace

CliqueCover CoverWithCliques(const Graph& graph, Meter& meter) {
  return Coverer(graph, meter).Run();
}

}  // namespace k2ga

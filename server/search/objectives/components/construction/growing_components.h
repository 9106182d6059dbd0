#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "server/graph/components.h"

namespace k2ga {

// Components that only ever grow: a union-find over those of the start and the restored nodes.
class GrowingComponents {
 public:
  struct Effect {
    Value rise;  // In the measure.
    Value harm;  // What to order by: never negative, and zero only if no weight is joined.
  };

  GrowingComponents(const Graph& graph, Measure measure, Components start)
      : graph_(graph),
        measure_(measure),
        parts_(std::move(start)),
        parent_(parts_.sizes.size()),
        seen_at_(parts_.sizes.size(), 0) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  Effect Consider(NodeId node, Meter& meter) {
    meter.Spend(20 + 3 * Work{graph_.Degree(node)});
    ++looks_;
    adjacent_.clear();
    int64_t joined = graph_.WeightOf(node);
    Value pairs = 0;
    Value before = 0;
    for (const NodeId neighbour : graph_.Neighbours(node)) {
      if (IsRemoved(neighbour)) continue;
      const int32_t root = Find(parts_.of_node[neighbour]);
      if (std::exchange(seen_at_[root], looks_) == looks_) continue;
      adjacent_.push_back(root);
      pairs += joined * parts_.sizes[root];
      joined += parts_.sizes[root];
      before += measure_.Of(parts_.sizes[root]);
    }
    const Value rise = measure_.Of(joined) - before - measure_.Own(graph_.WeightOf(node));
    if (measure_.counts_components()) return {rise, rise + 1};
    // Below a cap every restore is free, so the pairs tell which leaves most room.
    return {rise, pairs};
  }

  // `node` must be the one considered last. Gives the size of its component.
  Weight Restore(NodeId node) {
    if (adjacent_.empty()) {
      adjacent_.push_back(static_cast<int32_t>(parent_.size()));
      parent_.push_back(adjacent_.back());
      parts_.sizes.push_back(0);
      seen_at_.push_back(0);
    }
    const int32_t largest =
        std::ranges::max(adjacent_, {}, [&](int32_t root) { return parts_.sizes[root]; });
    for (const int32_t root : adjacent_) {
      if (root != largest) parts_.sizes[largest] += std::exchange(parts_.sizes[root], 0);
      parent_[root] = largest;
    }
    parts_.sizes[largest] += graph_.WeightOf(node);
    parts_.own_pairs += Pairs(graph_.WeightOf(node));
    parts_.of_node[node] = largest;
    return parts_.sizes[largest];
  }

  [[nodiscard]] bool IsRemoved(NodeId node) const {
    return parts_.of_node[node] == Components::kRemoved;
  }
  // Of a kept node. It stays the same until the next restore.
  [[nodiscard]] int32_t PartOf(NodeId node) { return Find(parts_.of_node[node]); }
  [[nodiscard]] Weight SizeOf(int32_t part) const { return parts_.sizes[part]; }
  [[nodiscard]] Weight Largest() const {
    return parts_.sizes.empty() ? 0 : std::ranges::max(parts_.sizes);
  }
  [[nodiscard]] Value Tally() const { return parts_.Tally(measure_); }

 private:
  int32_t Find(int32_t part) {
    while (parent_[part] != part) part = parent_[part] = parent_[parent_[part]];
    return part;
  }

  const Graph& graph_;
  Measure measure_;
  Components parts_;
  std::vector<int32_t> parent_;
  std::vector<int64_t> seen_at_;
  int64_t looks_ = 0;
  std::vector<int32_t> adjacent_;
};

}  // namespace k2ga

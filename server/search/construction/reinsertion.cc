#include "server/search/construction/reinsertion.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "server/graph/components.h"

namespace k2ga {
namespace {

// Components that only ever grow: a union-find over those of the start and the restored nodes.
class GrowingComponents {
 public:
  struct Effect {
    Value rise;  // In the measure.
    Value harm;  // What to order by: never negative, and zero only if nothing is joined.
  };

  GrowingComponents(const Subproblem& subproblem, Components start)
      : graph_(subproblem.graph),
        measure_(subproblem.measure),
        parts_(std::move(start)),
        parent_(parts_.sizes.size()),
        seen_at_(parts_.sizes.size(), 0) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  Effect Consider(NodeId node, Meter& meter) {
    meter.Spend(20 + 3 * Work{graph_.Degree(node)});
    ++looks_;
    adjacent_.clear();
    int64_t joined = 1;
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
    const Value rise = measure_.Of(joined) - before;
    if (measure_.kind() == Measure::Kind::kComponents) return {rise, rise + 1};
    // Below a cap every restore is free, so the pairs tell which leaves most room.
    return {rise, pairs};
  }

  // `node` must be the one considered last.
  void Restore(NodeId node) {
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
    ++parts_.sizes[largest];
    parts_.of_node[node] = largest;
  }

  [[nodiscard]] bool IsRemoved(NodeId node) const {
    return parts_.of_node[node] == Components::kRemoved;
  }
  [[nodiscard]] Value Tally() const { return measure_.Of(parts_.sizes); }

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

// Nodes by key, in buckets about 1% wide. Beside a giant component every restore raises every other
// key a little, and an exact heap would then refresh them all for each one.
class BucketQueue {
 public:
  [[nodiscard]] static size_t BucketOf(double key) {
    constexpr int kDroppedBits = 17;  // Of a float's 23.
    return (std::bit_cast<uint32_t>(static_cast<float>(1 + key)) - std::bit_cast<uint32_t>(1.0F)) >>
           kDroppedBits;
  }

  void Push(size_t bucket, NodeId node) {
    if (bucket >= buckets_.size()) buckets_.resize(bucket + 1);
    buckets_[bucket].push_back(node);
    lowest_ = std::min(lowest_, bucket);
    ++size_;
  }

  // A random node of the lowest bucket, and that bucket.
  std::pair<NodeId, size_t> Pop(Random& random) {
    while (buckets_[lowest_].empty()) buckets_[lowest_++].shrink_to_fit();
    std::vector<NodeId>& bucket = buckets_[lowest_];
    const NodeId node = std::exchange(bucket[random.Below(bucket.size())], bucket.back());
    bucket.pop_back();
    --size_;
    return {node, lowest_};
  }

  [[nodiscard]] bool empty() const { return size_ == 0; }

 private:
  std::vector<std::vector<NodeId>> buckets_;
  size_t lowest_ = 0;
  size_t size_ = 0;
};

}  // namespace

Removal RestoreGreedily(const Subproblem& subproblem, std::span<const NodeId> removed,
                        Random& random, Meter& meter) {
  GrowingComponents parts(subproblem, FindComponents(subproblem.graph, removed, meter));
  const double mean_cost = subproblem.costs.mean();
  const auto bucket_of = [&](NodeId node, GrowingComponents::Effect effect) {
    // Restoring a free node saves nothing, so those come last.
    const double saving =
        std::max(static_cast<double>(subproblem.costs.Of(node)) / mean_cost, 1e-9);
    return BucketQueue::BucketOf(static_cast<double>(effect.harm) / saving);
  };
  BucketQueue queue;
  for (const NodeId node : removed) queue.Push(bucket_of(node, parts.Consider(node, meter)), node);

  Value tally = parts.Tally();
  Cost cost = subproblem.costs.Of(removed);
  // A restored node that stands alone adds a component, so there the queue is emptied regardless.
  const bool exhaust = subproblem.limit || subproblem.measure.kind() == Measure::Kind::kComponents;
  while (!queue.empty() && (exhaust || cost > subproblem.budget)) {
    const auto [node, bucket] = queue.Pop(random);
    const GrowingComponents::Effect effect = parts.Consider(node, meter);
    const bool wanted =
        subproblem.limit ? tally + effect.rise <= *subproblem.limit : cost > subproblem.budget;
    if (!wanted && effect.rise > 0) continue;
    if (const size_t current = bucket_of(node, effect); current > bucket) {
      queue.Push(current, node);
      continue;
    }
    parts.Restore(node);
    tally += effect.rise;
    cost -= subproblem.costs.Of(node);
  }
  std::vector<NodeId> nodes;
  std::ranges::copy_if(removed, std::back_inserter(nodes),
                       [&](NodeId node) { return parts.IsRemoved(node); });
  return subproblem.MakeRemoval(std::move(nodes), tally);
}

}  // namespace k2ga

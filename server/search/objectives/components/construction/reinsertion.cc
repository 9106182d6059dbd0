#include "server/search/objectives/components/construction/reinsertion.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "server/search/objectives/components/construction/growing_components.h"

namespace k2ga {
namespace {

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
  GrowingComponents parts(subproblem.graph, subproblem.measure,
                          FindComponents(subproblem.graph, removed, meter));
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
  // A restored node that stands alone adds a component, and with weights many a node makes no
  // difference. So in both cases, as under a limit, every node is considered.
  const bool exhaust =
      subproblem.limit || subproblem.graph.weighted() || subproblem.measure.counts_components();
  while (!queue.empty() && (exhaust || cost > subproblem.budget)) {
    const auto [node, bucket] = queue.Pop(random);
    const GrowingComponents::Effect effect = parts.Consider(node, meter);
    const bool wanted =
        subproblem.IsOverBudget(cost) || subproblem.MostTally(tally) >= tally + effect.rise;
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

#include "server/search/objectives/near_pairs/pair_count.h"

#include <atomic>
#include <functional>
#include <tuple>

#include "server/graph/locality.h"
#include "server/search/objectives/general/general_objective.h"

namespace k2ga {
namespace {

// Then a step takes about four times as long.
bool OutgrowsCache(const Objective& objective) {
  return objective.shape().OutgrowsCache(NearPairs::kBatch / 8);
}

// One breadth-first search after another. Its marks stay in the cache.
class SingleSearches {
 public:
  SingleSearches(const Objective& objective, int32_t distance, std::span<const NodeId> removed)
      : graph_(objective.graph()),
        distance_(distance),
        visit_work_(OutgrowsCache(objective) ? 10 : 3),
        closed_(graph_.node_count()) {
    for (const NodeId node : removed) closed_[node] = true;
  }

  // As NearPairs::CountFrom.
  Value CountFrom(std::span<const NodeId> sources, Meter& meter) {
    Value pairs = 0;
    for (const NodeId source : sources) pairs += closed_[source] ? 0 : Reach(source, meter);
    return pairs;
  }

 private:
  Value Reach(NodeId source, Meter& meter) {
    queue_.assign(1, source);
    closed_[source] = true;
    size_t head = 0;
    for (int32_t depth = 0; depth < distance_ && head < queue_.size(); ++depth) {
      for (const size_t end = queue_.size(); head < end; ++head) {
        graph_.PrefetchAhead(std::span(queue_).first(end), head);
        meter.Spend(visit_work_ + graph_.Degree(queue_[head]));
        for (const NodeId other : graph_.Neighbours(queue_[head])) {
          if (closed_[other]) continue;
          closed_[other] = true;
          queue_.push_back(other);
        }
      }
    }
    meter.Spend(std::ssize(queue_) / 2);
    for (const NodeId node : queue_) closed_[node] = false;
    return std::ssize(queue_) - 1;
  }

  const Graph& graph_;
  int32_t distance_;
  Work visit_work_;
  std::vector<bool> closed_;
  std::vector<NodeId> queue_;
};

// The mean work of `sample`, over as many calls as are quick.
double MeanWork(int64_t most_calls, const std::function<void()>& sample, Meter& meter) {
  constexpr Work kEnough = 2'000'000;
  const Work start = meter.spent();
  int64_t calls = 0;
  for (; calls < most_calls && meter.spent() - start < kEnough; ++calls) sample();
  return static_cast<double>(meter.spent() - start) / static_cast<double>(calls);
}

}  // namespace

PairCount::PairCount(const Objective& objective, int32_t distance, Meter& meter)
    : objective_(objective), distance_(distance), order_(LocalOrder(objective.graph(), meter)) {
  if (batches() == 0) return;
  Random random(0);
  NearPairs pairs(objective, distance);
  SingleSearches singles(objective, distance, {});
  const auto sample_batch = [&] {
    std::ignore = pairs.CountFrom(Batch(random.Below(batches())), meter);
  };
  const auto sample_node = [&] { singles.CountFrom(std::span(&random.Pick(order_), 1), meter); };
  const double in_bits = (OutgrowsCache(objective) ? 4 : 1) * static_cast<double>(batches()) *
                         MeanWork(std::min<int64_t>(64, batches()), sample_batch, meter);
  const double singly =
      static_cast<double>(order_.size()) * MeanWork(16 * batches(), sample_node, meter);
  in_bits_ = in_bits <= singly;
  steps_ = std::min(in_bits, singly);
}

std::span<const NodeId> PairCount::Batch(int64_t number) const {
  const std::span<const NodeId> rest = std::span(order_).subspan(number * NearPairs::kBatch);
  return rest.first(std::min<size_t>(rest.size(), NearPairs::kBatch));
}

Value PairCount::Count(std::span<const NodeId> removed, Meter& meter) const {
  std::atomic<int64_t> next = 0;
  std::atomic<Value> ordered = 0;
  std::atomic<Work> work = 0;
  const auto take_batches = [&](auto& counter) {
    Meter own = meter.Branch();
    if (steps_ > kFirstAnswerGrace) own.RestrictGrace(0);
    for (int64_t batch = next++; batch < batches(); batch = next++)
      ordered += counter.CountFrom(Batch(batch), own);
    work += own.spent();
  };
  RunOnEachThread(meter.executor(), [&](int /*lane*/) {
    if (next >= batches()) return;
    if (in_bits_) {
      NearPairs pairs(objective_, distance_);
      pairs.Reset(removed);
      take_batches(pairs);
    } else {
      SingleSearches singles(objective_, distance_, removed);
      take_batches(singles);
    }
  });
  meter.Spend(work);
  return ordered / 2;
}

}  // namespace k2ga

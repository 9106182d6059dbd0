#include "server/search/objectives/near_pairs/near_pairs.h"

namespace k2ga {
namespace {

// Of `NearPairs::marks_`.
constexpr uint8_t kTouched = 2;
constexpr uint8_t kInNext = 1;
constexpr uint8_t kInBall = 4;

}  // namespace

// Not std::popcount, which is a call where the build may not assume the instruction.
int NearPairs::Bits::count() const {
  uint64_t bytes = 0;
  for (uint64_t word : words) {
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    bytes += (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f;
  }
  const uint64_t halves = (bytes & 0x00ff00ff00ff00ff) + (bytes >> 8 & 0x00ff00ff00ff00ff);
  return static_cast<int>(halves * 0x0001000100010001 >> 48);
}

NearPairs::Bits NearPairs::Bits::Lowest(int64_t count) {
  Bits bits;
  for (uint64_t& word : bits.words) {
    word = count >= 64 ? ~uint64_t{0} : (uint64_t{1} << std::max<int64_t>(0, count)) - 1;
    count -= 64;
  }
  return bits;
}

NearPairs::NearPairs(const Objective& objective, int32_t distance)
    : Effects(objective),
      graph_(objective.graph()),
      distance_(distance),
      reached_(graph_.node_count()),
      marks_(graph_.node_count()) {}

void NearPairs::Reset(std::span<const NodeId> removed) {
  touched_.clear();
  std::ranges::fill(reached_, Bits());
  std::ranges::fill(marks_, 0);
  Effects::Reset(removed);
}

void NearPairs::Forget() {
  for (const NodeId node : touched_) {
    reached_[node] = {};
    marks_[node] = 0;
  }
  touched_.clear();
}

void NearPairs::Spread(std::span<const NodeId> sources, int32_t steps, Meter& meter) {
  Forget();
  next_.clear();
  for (size_t bit = 0; bit < sources.size(); ++bit) {
    if (IsRemoved(sources[bit])) continue;
    reached_[sources[bit]].words[bit / 64] = uint64_t{1} << bit % 64;
    marks_[sources[bit]] = kTouched;
    touched_.push_back(sources[bit]);
    next_.push_back(sources[bit]);
  }
  for (int32_t step = 0; step < steps && !next_.empty(); ++step) Step(meter);
}

// Its inner loop has no branch on the bits, so that many reads from memory can be under way at
// once.
void NearPairs::Step(Meter& meter) {
  front_.clear();
  size_t edges = 0;
  for (const NodeId node : next_) {
    front_.emplace_back(node, reached_[node]);
    edges += graph_.Degree(node);
  }
  next_.resize(1 + std::min(edges, marks_.size()));
  NodeId* __restrict const next = next_.data();
  Bits* __restrict const reached = reached_.data();
  uint8_t* __restrict const marks = marks_.data();
  const uint8_t* __restrict const gone = removed().data();
  size_t count = 0;
  for (const auto& [node, stored] : front_) {
    meter.Spend(4 + graph_.Degree(node));
    const Bits bits = stored;
    for (const NodeId other : graph_.Neighbours(node)) {
      if (gone[other] != 0) continue;
      const uint8_t gains = bits.Without(reached[other]).empty() ? 0 : kInNext;
      reached[other] |= bits;
      next[count] = other;
      count += gains & ~marks[other];
      marks[other] |= gains;
    }
  }
  next_.resize(count);
  for (const NodeId node : next_) {
    if ((std::exchange(marks_[node], kTouched) & kTouched) == 0) touched_.push_back(node);
  }
}

Value NearPairs::CountFrom(std::span<const NodeId> sources, Meter& meter) {
  Spread(sources, distance_, meter);
  meter.Spend(std::ssize(sources) + 3 * std::ssize(touched_));
  Value pairs = -std::ranges::count_if(sources, [&](NodeId node) { return !IsRemoved(node); });
  for (const NodeId node : touched_) pairs += reached_[node].count();
  return pairs;
}

void NearPairs::FindBall(NodeId centre, Meter& meter) {
  Forget();
  ball_.assign(1, centre);
  marks_[centre] = kInBall;
  ring_ends_.assign(1, 1);
  for (int64_t head = 0; std::ssize(ring_ends_) <= distance_ && head < std::ssize(ball_);) {
    for (; head < ring_ends_.back(); ++head) {
      meter.Spend(3 + graph_.Degree(ball_[head]));
      for (const NodeId other : graph_.Neighbours(ball_[head])) {
        if ((removed()[other] | marks_[other]) != 0) continue;
        marks_[other] = kInBall;
        ball_.push_back(other);
      }
    }
    ring_ends_.push_back(std::ssize(ball_));
  }
  for (const NodeId node : ball_) marks_[node] = 0;
}

Value NearPairs::Effect(NodeId node, Meter& meter) {
  const uint8_t was = std::exchange(removed()[node], 1);
  FindBall(node, meter);
  Value lost = std::ssize(ball_) - 1;
  const int64_t sources = RingEnd(distance_ / 2);
  int32_t ring = 1;
  for (int64_t first = 1; first < sources; first += kBatch) {
    while (RingEnd(ring) <= first) ++ring;
    lost += CountLost(first, std::min(sources, first + kBatch), ring, meter);
  }
  removed()[node] = was;
  return lost;
}

Value NearPairs::CountLost(int64_t first, int64_t end, int32_t ring, Meter& meter) {
  // The last step is taken from the far ends, which stop looking once they have all they need.
  Spread(std::span(ball_).subspan(first, end - first), distance_ - 1, meter);
  Value lost = 0;
  for (int32_t far = ring; far <= distance_ - ring && far < std::ssize(ring_ends_); ++far) {
    const int64_t near_end = std::min(end, RingEnd(distance_ - far));
    for (int64_t i = std::max(first + 1, RingEnd(far - 1)); i < RingEnd(far); ++i) {
      // Each pair counts at its later end.
      Bits missing = Bits::Lowest(std::min(i, near_end) - first).Without(reached_[ball_[i]]);
      Work looks = 4;
      for (const NodeId other : graph_.Neighbours(ball_[i])) {
        if (missing.empty()) break;
        missing = missing.Without(reached_[other]);
        ++looks;
      }
      meter.Spend(looks);
      if (!missing.empty()) lost += missing.count();
    }
  }
  return lost;
}

}  // namespace k2ga

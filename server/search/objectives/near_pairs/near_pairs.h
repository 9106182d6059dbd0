#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "server/search/objectives/general/effects.h"

namespace k2ga {

// Counts the pairs of kept nodes that are at most a distance apart, by breadth-first searches from
// 256 nodes at once, one in each bit. It takes O(n) memory.
class NearPairs final : public Effects {
 public:
  static constexpr int kBatch = 256;

  NearPairs(const Objective& objective, int32_t distance);

  void Reset(std::span<const NodeId> removed) override;

  // The ordered pairs that begin at one of at most kBatch `sources`.
  [[nodiscard]] Value CountFrom(std::span<const NodeId> sources, Meter& meter);

  // The pairs that there are with the node and not without it, whichever it is now. One end of each
  // is within half the distance of it, so only searches from there are needed.
  [[nodiscard]] Value Effect(NodeId node, Meter& meter) override;

  // A removed node has no traffic, but gets its degree, and so is soon tried.
  [[nodiscard]] std::vector<double> Guesses(Work work, Trial& trial) override;
  [[nodiscard]] std::vector<double> FindCeilings(Value /*value*/, Trial& trial) override {
    return Traffic(kUnlimitedWork, trial);
  }

 private:
  struct alignas(kBatch / 8) Bits {
    std::array<uint64_t, kBatch / 64> words{};

    Bits& operator|=(const Bits& other) {
      for (size_t i = 0; i < words.size(); ++i) words[i] |= other.words[i];
      return *this;
    }
    [[nodiscard]] Bits Without(const Bits& other) const {
      Bits rest;
      for (size_t i = 0; i < words.size(); ++i) rest.words[i] = words[i] & ~other.words[i];
      return rest;
    }
    [[nodiscard]] bool empty() const { return (words[0] | words[1] | words[2] | words[3]) == 0; }
    [[nodiscard]] int count() const;
    // The lowest `count` of them.
    [[nodiscard]] static Bits Lowest(int64_t count);
  };

  // For each node, half the short paths that it lies on or ends, with one path for each ordered
  // pair. A pair is parted only if both its paths are hit, so a set of nodes parts no more pairs
  // than its traffic. After about `work` it stops, and gives estimates, which bound nothing.
  [[nodiscard]] std::vector<double> Traffic(Work work, Trial& trial) const;
  // Sets `reached_` to which of the sources are within so many steps of each node.
  void Spread(std::span<const NodeId> sources, int32_t steps, Meter& meter);
  void Step(Meter& meter);
  void Forget();
  // Fills `ball_` and `ring_ends_`.
  void FindBall(NodeId centre, Meter& meter);
  // Of the pairs through the centre that begin at `ball_[first]` to `ball_[end - 1]`, those that
  // have no other short path. `ring` is that of the first.
  Value CountLost(int64_t first, int64_t end, int32_t ring, Meter& meter);
  [[nodiscard]] int64_t RingEnd(int32_t ring) const {
    return ring_ends_[std::min<size_t>(ring, ring_ends_.size() - 1)];
  }

  const Graph& graph_;
  int32_t distance_;
  std::vector<Bits> reached_;
  std::vector<NodeId> touched_;  // Where that is not empty.
  // The nodes that gained bits in the last step, with all their bits; and in this one.
  std::vector<std::pair<NodeId, Bits>> front_;
  std::vector<NodeId> next_;
  std::vector<uint8_t> marks_;
  // The nodes within the distance of a centre, nearest first, and how many are within each less.
  std::vector<NodeId> ball_;
  std::vector<int64_t> ring_ends_;
};

}  // namespace k2ga

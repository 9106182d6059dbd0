#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "server/problem/chances.h"

namespace k2ga {

// Draws which links are live, each by its own chance. A sample depends on its seed alone, so two
// removals can be compared on the same one. Immutable.
class LinkDraw {
 public:
  // One worker's space for a sample.
  struct Scratch {
    std::vector<int32_t> live;
    std::vector<NodeId> reached;
    std::vector<uint8_t> seen;
  };

  // With `sources`, only the links that they reach matter. The graph must outlive this.
  LinkDraw(const Graph& graph, Chances chances, std::vector<NodeId> sources, Meter& meter);

  // The numbers of the live links; or if it is `local`, of those that the sources reach.
  [[nodiscard]] std::span<const int32_t> Draw(uint64_t seed, Scratch& scratch, Meter& meter) const {
    return local_ ? DrawFromSources(seed, scratch, meter) : DrawAll(seed, scratch, meter);
  }

  // For directed links, which Draw is not for. Calls `visit` with the number and the far end of
  // each live link that leads on from a node. A link is live if its chance is above a fraction that
  // depends on the `salt`; or if that is unset, if it is at least `least`.
  struct Lot {
    std::optional<uint64_t> salt;
    double least = 0;
  };
  [[nodiscard]] static Lot LotOf(uint64_t seed) { return {Scrambled(seed)}; }
  void FollowLive(NodeId node, Lot lot, const auto& visit, Meter& meter) const {
    const std::span<const Outlet> row(outlets_.data() + first_outlet_[node],
                                      outlets_.data() + first_outlet_[node + 1]);
    meter.Spend(6 + std::ssize(row) / 2);
    for (const auto& [chance, link, end] : row) {
      const bool live =
          lot.salt ? static_cast<double>(Scrambled(*lot.salt + link) >> 11) * 0x1p-53 < chance
                   : chance >= lot.least;
      if (live) visit(link, end);
    }
  }
  // Where there are no sources: the first case of a sample, any node as likely as another.
  [[nodiscard]] NodeId FirstCase(uint64_t seed) const {
    return static_cast<NodeId>(Scrambled(~seed) % std::max(1, graph_.node_count()));
  }

  [[nodiscard]] bool directed() const { return chances_.arrows != nullptr; }
  [[nodiscard]] const Chances& chances() const { return chances_; }
  [[nodiscard]] std::span<const NodeId> sources() const { return sources_; }
  // Whether every chance is 0 or 1, so that all samples are the same; and whether every one is 1.
  [[nodiscard]] bool certain() const { return certain_; }
  [[nodiscard]] bool all_live() const { return all_live_; }
  // No more than this is the chance that a sample is not the likeliest one.
  [[nodiscard]] double surprise() const { return surprise_; }
  // Whether the sources reach so little that a search from them is the quicker way to draw.
  [[nodiscard]] bool local() const { return local_; }
  // The means, over the samples, of the links that a draw gives and of its work.
  [[nodiscard]] double mean_links() const { return mean_links_; }
  [[nodiscard]] double mean_work() const { return mean_work_; }

 private:
  struct Outlet {
    double chance;
    int32_t link;
    NodeId end;
  };

  // SplitMix64's finaliser: each bit of the result depends on every bit of the key.
  [[nodiscard]] static uint64_t Scrambled(uint64_t key) {
    key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9ULL;
    key = (key ^ key >> 27) * 0x94d049bb133111ebULL;
    return key ^ key >> 31;
  }

  void ListOutlets(Meter& meter);
  void TryCascades(Meter& meter);
  void SliceChances(Meter& meter);
  void TryLocalDraws(Meter& meter);
  std::span<const int32_t> DrawAll(uint64_t seed, Scratch& scratch, Meter& meter) const;
  std::span<const int32_t> DrawFromSources(uint64_t seed, Scratch& scratch, Meter& meter) const;

  const Graph& graph_;
  const Chances chances_;
  const std::vector<NodeId> sources_;
  // For each block of 64 links, or once for all: a word with a bit for each chance of 1, and then
  // a word for each binary place of the other chances.
  std::vector<uint64_t> slices_;
  std::vector<Outlet> outlets_;  // Of directed links, node by node.
  std::vector<int32_t> first_outlet_;
  double highest_ = 0;
  double surprise_ = 0;
  bool certain_ = true;
  bool all_live_ = true;
  bool local_ = false;
  double mean_links_ = 0;
  double mean_work_ = 0;
};

}  // namespace k2ga

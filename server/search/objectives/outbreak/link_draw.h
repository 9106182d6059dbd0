#pragma once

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
  double highest_ = 0;
  double surprise_ = 0;
  bool certain_ = true;
  bool all_live_ = true;
  bool local_ = false;
  double mean_links_ = 0;
  double mean_work_ = 0;
};

}  // namespace k2ga

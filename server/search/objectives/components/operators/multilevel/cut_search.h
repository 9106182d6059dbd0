#pragma once

#include "server/search/objectives/components/multilevel/scouting.h"
#include "server/search/objectives/components/operators/episode.h"

namespace k2ga {

// The steps that the multilevel operators share, within one episode.
class CutSearch {
 public:
  explicit CutSearch(Episode& episode);

  [[nodiscard]] const Hypergraph& graph() const { return folded_.hypergraph(); }
  [[nodiscard]] const CutGoal& goal() const { return goal_; }

  // The member's removal as a split. Its borders are collected.
  [[nodiscard]] Split StartFrom(const Individual& member);

  // As SearchFromScratch. Each split that it makes is collected. `area`, if given, tells which of
  // the whole graph's vertices are those of `graph`.
  Split FromScratch(const Hypergraph& graph, const CutGoal& goal, std::optional<double> aim,
                    const Grouping* area = nullptr);

  // Adds borders for Recombine to use. A split's borders are passed on to later episodes too.
  void Collect(const Split& split);
  void Collect(std::span<const NodeId> nodes);

  // The best that can be made of `start` and the collected borders in a share of the episode. The
  // default leaves most of the episode for finding borders.
  [[nodiscard]] Split Recombine(const Split& start, double share = 0.2);

  // Finishes the split and hands it to the episode as its offspring, if it is the best so far.
  void Keep(const Split& split);

  // Keeps the last split, and lets the leader take what it can use of the collected borders.
  void Conclude(const Split& last);

 private:
  [[nodiscard]] Removal Finish(const Split& split);  // Refines it once more, and repairs it.
  void Keep(Removal removal, double price);
  // A large gain on the leader is reported as it is, ahead of the slow steps that would improve it.
  [[nodiscard]] bool IsLargeGain(Standing standing) const;
  void Report(std::vector<NodeId> nodes, const Split& split);
  [[nodiscard]] bool IsFarBehind(const Split& split) const;

  Episode& episode_;
  const FoldedGraph& folded_;
  CutGoal goal_;
  std::vector<NodeId> collected_;
};

}  // namespace k2ga

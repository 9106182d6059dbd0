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

  [[nodiscard]] Split SplitOf(const Individual& member);

  // As SearchFromScratch. Each split that it makes is collected. `area`, if given, tells which of
  // the whole graph's vertices are those of `graph`.
  Split FromScratch(const Hypergraph& graph, const CutGoal& goal, std::optional<double> aim,
                    const Grouping* area = nullptr);

  // Adds its borders to those that Recombine may use, here and in later episodes.
  void Collect(const Split& split);
  void Collect(std::span<const NodeId> nodes);

  // The best that can be made of `start` and the collected borders.
  [[nodiscard]] Split Recombine(const Split& start, Work work);

  // Refined once more, and repaired.
  [[nodiscard]] Removal Finish(const Split& split);

  // Hands it to the episode as its offspring.
  void Keep(const Split& split);

  // Lets the leader take what it can use of the collected borders.
  void OfferToLeader();

 private:
  void Keep(Removal removal, double price);
  [[nodiscard]] bool IsFarBehind(const Split& split) const;

  Episode& episode_;
  const FoldedGraph& folded_;
  CutGoal goal_;
  std::vector<NodeId> collected_;
};

}  // namespace k2ga

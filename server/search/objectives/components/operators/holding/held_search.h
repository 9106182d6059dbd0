#pragma once

#include "server/search/objectives/components/holding/remainder.h"
#include "server/search/objectives/components/operators/component_operator.h"

namespace k2ga {

// The steps that the holding operators share, within one episode. They take connected pairs
// under a budget.
class HeldSearch {
 public:
  // Nodes that need not keep to the budget, and what one of them is worth.
  struct Draft {
    std::vector<NodeId> nodes;
    double price;
  };

  explicit HeldSearch(Episode& episode);

  // Whether there is the time to cluster the graph and anneal the borders.
  [[nodiscard]] static bool CanCluster(const Situation& situation);

  [[nodiscard]] const HoldSettings& settings() const { return settings_; }
  [[nodiscard]] Draft DraftOf(const Individual& member) const;

  // Clusters what `holding` leaves, and anneals the borders to the budget. `depths` is empty, or
  // has for each node the number of edges that it is expected to cut, and 0 where nothing is known.
  void Cluster(Remainder::Holding holding, std::span<const float> depths);

  // Anneals to the budget. With `agreed`, those of the draft's nodes are held for a first step.
  void Reheat(Draft draft, std::span<const NodeId> agreed);

  // Lets the offspring take the better regions of its first parent, if it has one that is about as
  // good. If it has improved on that, the tuner is told of the setting that was `used`.
  void Conclude(double HoldSettings::*used = nullptr);

 private:
  // The clusters' borders, with the held nodes.
  [[nodiscard]] Draft Cut(Remainder::Holding holding, std::span<const float> depths);
  // Anneals at the draft's price, whatever the budget, and corrects the tuner's by where that ends.
  [[nodiscard]] Draft Shrink(const Draft& rough);
  [[nodiscard]] Remainder::Holding HoldDeep(const Draft& draft);
  // Runs the annealer from the loose nodes, for that share of what is left of the episode.
  [[nodiscard]] PartAnnealer::Result AnnealOn(const Remainder& remainder, CutTree& cuts,
                                              const AnnealSettings& settings, double share);
  // A step that another follows.
  [[nodiscard]] Draft Anneal(Remainder::Holding holding, AnnealSettings settings, double share);
  // The last step, which keeps its result.
  void Finish(const Draft& draft, double heat);
  void Keep(Draft draft);
  void Keep(Removal removal, double price);
  // The work that is left until so many passes before the trial must end.
  [[nodiscard]] Work WorkBefore(Work passes) const;
  [[nodiscard]] bool IsWithin(Work passes) const { return WorkBefore(passes) < 0; }
  [[nodiscard]] RunLength Lasting(double share) const;

  Episode& episode_;
  const Subproblem& subproblem_;
  const HoldSettings settings_;
};

}  // namespace k2ga

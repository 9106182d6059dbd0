#pragma once

#include <optional>
#include <span>
#include <vector>

#include "server/search/objectives/components/construction/subproblem.h"
#include "server/search/objectives/components/holding/tie_hierarchy.h"

namespace k2ga {

// Finds nodes to remove by clustering. Cutting edges stands in for removing nodes: an edge is as
// strong as the share of a node's cost that it bears, at whichever end that is less.
class ClusterCut {
 public:
  struct Result {
    std::vector<NodeId> nodes;  // They separate the clusters, and cost about what was asked.
    double price;               // What a node of mean cost is worth there, in pairs.
  };

  // `shares` has for each node the share of its cost that one of its edges bears. Links need none.
  // `subproblem` must outlive this.
  ClusterCut(const Subproblem& subproblem, std::vector<float> shares, double price_guess,
             Meter& meter);

  // Borders whose cost, in nodes of mean cost, is within `wanted` if a few tries get there. The
  // first try is at `price`, if that is given.
  [[nodiscard]] Result Cut(Range wanted, std::optional<double> price, Random& random, Meter& meter);

 private:
  [[nodiscard]] TieGraph TiesOfNodes(Meter& meter) const;
  [[nodiscard]] TieGraph TiesOfLinks(Meter& meter);
  [[nodiscard]] std::vector<NodeId> CutNodes(const Refined& refined, Meter& meter) const;
  [[nodiscard]] std::vector<NodeId> CutLinks(const Refined& refined, Meter& meter) const;

  const Subproblem& subproblem_;
  std::vector<float> strengths_;    // Of an edge that is cut by removing this node.
  std::vector<int32_t> vertex_of_;  // With links only: each node's, or kNoNode for a link.
  std::optional<TieHierarchy> hierarchy_;
};

// The share where nothing is known but how many edges the node has.
[[nodiscard]] float ShareByDegree(double degree);

}  // namespace k2ga

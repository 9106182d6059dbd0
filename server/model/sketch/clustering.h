#pragma once

#include <memory>
#include <vector>

#include "server/graph/potts.h"

namespace k2ga {

// Ever larger clusters of a graph's nodes. Each level trades the ties that it cuts against the
// pairs within its clusters, at a higher price for a tie than the level below. A copy shares the
// levels so far.
class Clustering {
 public:
  // Each node alone.
  Clustering(const Graph& graph, Meter& meter);

  // Adds levels for as long as their borders hold more than this many nodes.
  void Coarsen(int64_t border_nodes, Random& random, Meter& meter);

  // Nodes that separate the top level's clusters, once those are refined on each level below.
  [[nodiscard]] std::vector<NodeId> RefinedBorder(Random& random, Meter& meter) const;

 private:
  const Graph& graph_;
  std::vector<std::shared_ptr<const TieLevel>> levels_;
  // The edges between the top level's clusters.
  struct Crossing {
    Edge nodes;  // The source is the end of higher degree.
    Edge clusters;
  };
  std::vector<Crossing> crossings_;
};

}  // namespace k2ga

#pragma once

#include <limits>
#include <span>
#include <vector>

#include "server/graph/graph.h"
#include "server/runtime/random.h"

// The steps of clustering by the constant Potts model of Traag, Van Dooren and Nesterov (2011),
// which trades the ties that are cut against the pairs within clusters.
//
// The model's sketches are made with them, so what they give for the same input must not change.
namespace k2ga {

// Vertices with masses, joined by ties of some strength. Each tie is listed at both of its ends.
struct TieGraph {
  struct Tie {
    int32_t other;
    float strength;  // Above zero.
  };

  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(masses.size()); }
  [[nodiscard]] std::span<const Tie> TiesOf(int32_t vertex) const {
    return {ties.data() + first_tie[vertex], ties.data() + first_tie[vertex + 1]};
  }
  // The ties that have been added since the last call are those of the next vertex.
  void EndVertex() { first_tie.push_back(static_cast<int32_t>(ties.size())); }

  std::vector<Weight> masses;
  std::vector<int32_t> first_tie{0};
  std::vector<Tie> ties;
};

struct MoveSettings {
  float price;  // In pairs, of a tie of strength 1.
  int rounds;
  // The moves end once the strength of the cut ties has fallen by this much.
  double most_saved = std::numeric_limits<double>::infinity();
};

struct Moved {
  std::vector<uint8_t> on_border;  // Flags each vertex that was due and may be on a border.
  double saved = 0;                // By how much the strength of the cut ties has fallen.
};

// Moves each `due` vertex to the cluster that suits it best, and in later rounds those beside a
// move. Clusters are numbered below the count of vertices.
Moved MoveVertices(const TieGraph& graph, const MoveSettings& settings, std::vector<uint8_t> due,
                   std::vector<int32_t>& clusters, Random& random, Meter& meter);

// One level of a hierarchy: the clusters of the level below as vertices.
struct TieLevel {
  TieGraph graph;
  std::vector<int32_t> holder;  // For each vertex of the level below, the one here that holds it.
  float price = 1;              // At which they were made.
};

// Numbers the clusters as they first appear, and gives their count.
int32_t NumberClusters(std::vector<int32_t>& clusters);

// The level above `fine`, whose clusters are numbered below `count`.
[[nodiscard]] TieLevel MergeClusters(const TieGraph& fine, std::vector<int32_t> clusters,
                                     int32_t count, float price, Meter& meter);

// A cluster for each vertex of the lowest level, and whether it may be on a border.
struct Refined {
  std::vector<int32_t> clusters;
  std::vector<uint8_t> on_border;
};

// Takes each vertex of the last level as a cluster, and refines those on each level below.
[[nodiscard]] Refined RefineClusters(std::span<const TieLevel* const> levels, Random& random,
                                     Meter& meter);

}  // namespace k2ga

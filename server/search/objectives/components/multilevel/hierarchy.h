#pragma once

#include <limits>
#include <vector>

#include "server/runtime/random.h"
#include "server/search/objectives/components/multilevel/hypergraph.h"

namespace k2ga {

struct CoarseningSettings {
  // Coarsening ends at this many vertices and pins, or when all nets together cost no more than
  // this.
  VertexId top_vertices = 500;
  int64_t top_pins = std::numeric_limits<int64_t>::max();
  Cost top_cost = 0;
  // Or when the nets of a mean vertex cost this much.
  double top_degree = 1e30;
  // No cluster grows heavier.
  double max_bulk = 1e30;
  // A level's clusters may be this many times as heavy as the mean vertex below.
  double growth = 4;
  // Whether a cluster's pull falls with its bulk, as suits roads and meshes, or only with the root
  // of that, which lets the communities around hubs form.
  bool even = true;
};

// Ever coarser versions of a hypergraph. Level 0 is the hypergraph itself. Immutable.
class Hierarchy {
 public:
  // No cluster crosses from one of `parts` to another; that may be empty. Near-linear, and the
  // levels together take at most a few times the room of the finest.
  Hierarchy(const Hypergraph& finest, std::vector<int32_t> parts,
            const CoarseningSettings& settings, Random& random, Meter& meter);

  [[nodiscard]] int top() const { return static_cast<int>(levels_.size()); }
  [[nodiscard]] const Hypergraph& Level(int level) const {
    return level == 0 ? finest_ : levels_[level - 1].hypergraph;
  }
  // For each vertex of the level, the one above that holds it.
  [[nodiscard]] const Grouping& Clusters(int level) const { return levels_[level].clusters; }
  // The constructor's parts, for the vertices of the top.
  [[nodiscard]] const std::vector<int32_t>& top_parts() const { return parts_; }

 private:
  struct Coarser {
    Grouping clusters;
    Hypergraph hypergraph;
  };

  const Hypergraph& finest_;
  std::vector<Coarser> levels_;
  std::vector<int32_t> parts_;
};

}  // namespace k2ga

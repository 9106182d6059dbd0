#pragma once

#include <limits>
#include <vector>

#include "server/runtime/random.h"
#include "server/search/objectives/components/multilevel/hypergraph.h"

namespace k2ga {

struct CoarseningSettings {
  // Coarsening ends at `top_vertices` and `top_pins`, or once all nets together cost no more than
  // `top_cost`, or once the nets of a mean vertex cost `top_degree`. It ends at `least_vertices` in
  // any case.
  VertexId top_vertices = 500;
  int64_t top_pins = std::numeric_limits<int64_t>::max();
  VertexId least_vertices = 0;
  Cost top_cost = 0;
  double top_degree = 1e30;
  double max_bulk = 1e30;  // No cluster grows heavier.
  double growth = 4;  // A level's clusters may be this many times as heavy as a mean vertex below.
  // Whether a cluster's pull falls with its bulk, as suits roads and meshes, or only with the root
  // of its bulk, which lets the communities around hubs form.
  bool even = true;
};

// Ever coarser versions of a hypergraph. Level 0 is the hypergraph itself. Immutable.
class Hierarchy {
 public:
  // No cluster crosses from one of `parts` to another; `parts` may be empty. Near-linear, and the
  // levels together take at most a few times the room of the finest.
  Hierarchy(const Hypergraph& finest, std::vector<int32_t> parts,
            const CoarseningSettings& settings, Random& random, Meter& meter);

  [[nodiscard]] int top() const { return static_cast<int>(levels_.size()); }
  [[nodiscard]] const Hypergraph& Level(int level) const {
    return level == 0 ? finest_ : levels_[level - 1].hypergraph;
  }
  // For each vertex of the level, the one above that holds it.
  [[nodiscard]] const Grouping& Clusters(int level) const { return levels_[level].clusters; }
  // Labels for the vertices of the top, as labels for those of level 0.
  [[nodiscard]] std::vector<int32_t> ToFinest(std::vector<int32_t> labels, Meter& meter) const;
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

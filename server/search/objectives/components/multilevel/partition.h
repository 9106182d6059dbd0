#pragma once

#include <vector>

#include "server/graph/index_set.h"
#include "server/graph/measure.h"
#include "server/search/objectives/components/multilevel/hypergraph.h"

namespace k2ga {

using PartId = int32_t;

// What a partition costs and leaves, or a change in that.
struct Standing {
  Cost cut = 0;
  Value tally = 0;

  [[nodiscard]] Standing operator+(Standing change) const {
    return {cut + change.cut, tally + change.tally};
  }
};

// A part for each vertex, with the cut and the tally kept exact. A move takes O(1) for each of the
// vertex's nets, whatever their size.
class Partition {
 public:
  // Each connected piece of one of `labels` becomes a part. O(pins).
  Partition(const Hypergraph& graph, Measure measure, std::span<const int32_t> labels,
            Meter& meter);

  [[nodiscard]] const Hypergraph& graph() const { return graph_; }
  [[nodiscard]] Measure measure() const { return measure_; }
  [[nodiscard]] Standing standing() const { return standing_; }
  [[nodiscard]] const std::vector<PartId>& parts() const { return part_; }
  [[nodiscard]] PartId PartOf(VertexId vertex) const { return part_[vertex]; }
  // Above every part's id. Some parts may be empty.
  [[nodiscard]] PartId part_bound() const { return static_cast<PartId>(masses_.size()); }
  [[nodiscard]] Mass MassOf(PartId part) const { return masses_[part]; }
  [[nodiscard]] std::span<const NetId> cut_nets() const { return cut_nets_.items(); }

  // A part without a vertex.
  [[nodiscard]] PartId EmptyPart();

  // What Move would change. `to` is not the vertex's part.
  [[nodiscard]] Standing Consider(VertexId vertex, PartId to) const {
    const PartId from = part_[vertex];
    const uint64_t leaving = Fingerprint(from);
    const uint64_t entering = Fingerprint(to);
    Cost cut = 0;
    Value own = 0;
    Mass lost = graph_.MassOf(vertex);
    Mass gained = lost;
    for (const NetId net : graph_.Nets(vertex)) {
      const NetState& state = nets_[net];
      const int64_t was_whole = state.sum == state.pins * leaving ? 1 : 0;
      const int64_t is_whole = state.sum - leaving == (state.pins - 1) * entering ? 1 : 0;
      cut += (was_whole - is_whole) * state.cost;
      own += (was_whole - is_whole) * state.own;
      lost += was_whole * state.mass;
      gained += is_whole * state.mass;
    }
    return {cut, own + Rise(from, -lost) + Rise(to, gained)};
  }

  void Move(VertexId vertex, PartId to);

  // The work of Consider or of Move.
  [[nodiscard]] Work MoveWork(VertexId vertex) const {
    return 12 + 2 * std::ssize(graph_.Nets(vertex));
  }

 private:
  // A net is whole if the fingerprints of its pins' parts add up to `pins` times one of them.
  struct NetState {
    uint64_t sum;
    uint32_t pins;
    Weight mass;
    Cost cost;
    Value own;  // As Measure::Own.
  };

  [[nodiscard]] Value Rise(PartId part, Mass change) const {
    return measure_.Of(masses_[part] + change) - measure_.Of(masses_[part]);
  }

  const Hypergraph& graph_;
  Measure measure_;
  Standing standing_;
  std::vector<PartId> part_;
  std::vector<NetState> nets_;
  IndexSet cut_nets_;
  std::vector<Mass> masses_;
  std::vector<VertexId> populations_;
  std::vector<PartId> emptied_;  // Some may be in use again.
};

}  // namespace k2ga

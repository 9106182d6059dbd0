#pragma once

#include <span>
#include <utility>
#include <vector>

#include "server/problem/costs.h"

namespace k2ga {

using VertexId = int32_t;
using NetId = int32_t;
// The weight of some nodes of the original graph.
using Mass = int64_t;

inline constexpr int32_t kNone = -1;

// What the multilevel search works on. Each vertex is given a part, and a net is cut if its pins,
// the vertices that it touches, lie in more than one. A net stands for nodes and a vertex for
// edges, so cutting a net is removing its nodes, and that stays exact however vertices are merged.
//
// Immutable.
class Hypergraph {
 public:
  struct Net {
    Cost cost = 0;
    Weight mass = 0;      // Counts towards its pins' part, unless it is cut.
    float bond = 0;       // How strongly coarsening wants its pins together.
    Value own_pairs = 0;  // Of its nodes, as in Graph.
  };

  // Merges nets that have the same pins, and makes a net with one pin part of that vertex.
  class Builder {
   public:
    Builder(VertexId vertex_count, NetId most_nets);

    void AddMass(VertexId vertex, Mass mass) { masses_[vertex] += mass; }
    // A pin of the next net. It may be repeated.
    void AddPin(VertexId vertex) {
      if (std::exchange(seen_in_[vertex], offered_) != offered_) pins_.push_back(vertex);
    }
    // Ends the net whose pins were added. Gives its id, its twin's, or kNone if it vanished.
    NetId EndNet(const Net& net);

    [[nodiscard]] Hypergraph Build(Value own_pairs, Meter& meter) &&;

   private:
    std::vector<Mass> masses_;
    std::vector<int32_t> seen_in_;
    int32_t offered_ = 0;
    std::vector<Net> nets_;
    std::vector<int32_t> first_pin_{0};
    std::vector<VertexId> pins_;
    std::vector<uint64_t> hashes_;
    std::vector<NetId> table_;  // The nets by their hashes, with open addressing.
  };

  [[nodiscard]] VertexId vertex_count() const { return static_cast<VertexId>(masses_.size()); }
  [[nodiscard]] NetId net_count() const { return static_cast<NetId>(nets_.size()); }
  [[nodiscard]] int64_t pin_count() const { return std::ssize(pins_); }
  [[nodiscard]] VertexId linked_count() const { return linked_count_; }  // Vertices with a net.
  [[nodiscard]] Cost total_cost() const { return total_cost_; }
  // The pairs within each node's own weight, summed. Zero if the hypergraph is only a piece of the
  // graph, whose tallies are then too high by a constant.
  [[nodiscard]] Value own_pairs() const { return own_pairs_; }
  // The mass of all nets and of the vertices that have one.
  [[nodiscard]] double linked_mass() const { return linked_mass_; }

  [[nodiscard]] const Net& net(NetId net) const { return nets_[net]; }
  [[nodiscard]] Mass MassOf(VertexId vertex) const { return masses_[vertex]; }
  // The vertex's mass with its share of each of its nets' mass.
  [[nodiscard]] float BulkOf(VertexId vertex) const { return bulks_[vertex]; }
  [[nodiscard]] std::span<const VertexId> Pins(NetId net) const {
    return {pins_.data() + first_pin_[net], pins_.data() + first_pin_[net + 1]};
  }
  [[nodiscard]] std::span<const NetId> Nets(VertexId vertex) const {
    return {incident_.data() + first_net_[vertex], incident_.data() + first_net_[vertex + 1]};
  }

 private:
  Hypergraph() = default;

  std::vector<Mass> masses_;
  std::vector<float> bulks_;
  std::vector<Net> nets_;
  std::vector<int32_t> first_pin_;
  std::vector<VertexId> pins_;
  std::vector<int32_t> first_net_;
  std::vector<NetId> incident_;
  VertexId linked_count_ = 0;
  Cost total_cost_ = 0;
  Value own_pairs_ = 0;
  double linked_mass_ = 0;
};

// A number from 0 to `count` - 1 for each vertex.
struct Grouping {
  std::vector<int32_t> of_vertex;
  int32_t count = 0;
};

// Makes each group one vertex. A vertex in group kNone is left out, with all its nets. O(pins).
[[nodiscard]] Hypergraph Contract(const Hypergraph& fine, const Grouping& groups, Meter& meter);

// From labels of the groups to labels of their vertices, and back where a group's vertices agree.
[[nodiscard]] std::vector<int32_t> ToVertices(const Grouping& groups,
                                              std::span<const int32_t> labels);
[[nodiscard]] std::vector<int32_t> ToGroups(const Grouping& groups,
                                            std::span<const int32_t> labels);

// Sums of fingerprints tell sets of numbers apart, but for a chance of 2^-64.
[[nodiscard]] inline uint64_t Fingerprint(int32_t number) {
  // Steele, Lea and Flood's SplitMix64. A weaker mix leaves sums of neighbouring numbers equal.
  uint64_t bits = (static_cast<uint64_t>(number) + 1) * 0x9e3779b97f4a7c15ULL;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebULL;
  return bits ^ bits >> 31;
}

}  // namespace k2ga

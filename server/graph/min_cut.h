#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "server/runtime/meter.h"

namespace k2ga {

// A minimum cut by push-relabel (Goldberg and Tarjan, 1988), first in first out, with global
// relabelling. Any node may have a supply or a demand. One object can serve many networks.
class MinCut {
 public:
  using Capacity = int64_t;
  static constexpr Capacity kInfinite = Capacity{1} << 60;

  // Begins a network of this many nodes.
  void Reset(int32_t nodes);
  [[nodiscard]] int32_t AddNode();
  // An arc from the source, or for a negative amount to the sink. All must add up to less than
  // kInfinite.
  void AddSupply(int32_t node, Capacity amount) { excess_[node] += amount; }
  void AddArcs(int32_t from, int32_t to, Capacity forward, Capacity backward) {
    links_.push_back({from, to, forward, backward});
  }

  void Solve(Meter& meter);

  // Afterwards. Of all minimum cuts, this one has the smallest sink side.
  [[nodiscard]] bool OnSinkSide(int32_t node) const { return height_[node] < size(); }
  // The part of the node's demand that the flow does not meet.
  [[nodiscard]] Capacity Shortfall(int32_t node) const {
    return std::max<Capacity>(0, -excess_[node]);
  }
  // From its first node to its second. The pairs of arcs are numbered as they were added.
  [[nodiscard]] Capacity FlowOn(int32_t link) const {
    return links_[link].forward - arcs_[first_of_link_[link]].room;
  }

  // After a Solve, supplies and capacities may change, and Resume goes on from the flow that there
  // is. The sum of the shortfalls is then right, but one may be at a node that has no demand.
  void SetArcs(int32_t link, Capacity forward, Capacity backward);
  void Resume(Meter& meter);

 private:
  struct Link {
    int32_t from;
    int32_t to;
    Capacity forward;
    Capacity backward;
  };
  struct Arc {
    int32_t head;
    int32_t reverse;
    Capacity room;
  };

  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(excess_.size()); }
  void BuildArcs(Meter& meter);
  // Sets each height to the distance to a demand, and lists the nodes with an excess that have one.
  void RelabelAll(Meter& meter);
  Work Discharge(int32_t node);

  std::vector<Link> links_;
  std::vector<int32_t> first_arc_;
  std::vector<Arc> arcs_;
  std::vector<int32_t> first_of_link_;
  std::vector<Capacity> excess_;
  std::vector<int32_t> height_;
  std::vector<int32_t> active_;
  std::vector<int32_t> next_;
};

}  // namespace k2ga

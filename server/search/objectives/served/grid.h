#pragma once

#include "server/graph/wiring.h"
#include "server/problem/flow.h"
#include "server/search/objectives/priced_cuts/cut_network.h"

namespace k2ga {

// A network with demands, supplies and capacities. Immutable. A *choice* is a node, or a link
// numbered after the nodes as in Expand.
//
// Flows are whole numbers of a unit: the power of ten that gives the total demand 13 digits, or
// fewer where the supplies come to ten thousand times as much.
class Grid {
 public:
  // All arguments must outlive this.
  Grid(const Wiring& wiring, const FlowTerms& terms, std::span<const double> demands, Meter& meter);

  [[nodiscard]] const Wiring& wiring() const { return wiring_; }
  [[nodiscard]] const FlowTerms& terms() const { return terms_; }
  [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(demands_.size()); }
  [[nodiscard]] Work pass() const { return 5 * (Work{node_count()} + 2 * Work{wiring_.size()}); }
  [[nodiscard]] std::span<const NodeId> LinksAt(NodeId node) const { return incidence_.Out(node); }

  [[nodiscard]] Amount unit() const { return unit_; }
  // Whether some amount had more digits than the unit holds.
  [[nodiscard]] bool rounded() const { return rounded_; }
  // In units. No supply or capacity is above the total demand, since no more can be of use.
  [[nodiscard]] Value DemandOf(NodeId node) const { return demands_[node]; }
  [[nodiscard]] Value SupplyOf(NodeId node) const { return supplies_[node]; }

  // Its vertices are the nodes, from kFirstFree on, and its arcs the links.
  [[nodiscard]] const CutNetwork& network() const { return network_; }
  // One in which each node is an arc, so that it is nodes that can be removed.
  [[nodiscard]] CutNetwork Split(Meter& meter) const;

 private:
  [[nodiscard]] Value ToUnits(double amount, Value most);

  const Wiring& wiring_;
  const FlowTerms& terms_;
  const Digraph incidence_;  // From each node to the numbers of its links.
  Amount unit_ = 1;
  bool rounded_ = false;
  std::vector<Value> demands_;
  std::vector<Value> supplies_;
  CutNetwork network_;
};

}  // namespace k2ga

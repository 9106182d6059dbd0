#pragma once

#include <span>
#include <vector>

#include "server/graph/digraph.h"

namespace k2ga {

// Some nodes: their weight, and how many of the caller's nodes they are.
struct Heft {
  double weight = 0;
  NodeId nodes = 0;

  Heft& operator+=(Heft other) {
    weight += other.weight;
    nodes += other.nodes;
    return *this;
  }
};

// A weight for each of the caller's nodes, which come first. The others stand for links. Whole
// units are held exactly, and so are their sums.
class Weighing {
 public:
  explicit Weighing(std::vector<double> weights) : weights_(std::move(weights)) {}

  [[nodiscard]] NodeId real_nodes() const { return static_cast<NodeId>(weights_.size()); }
  [[nodiscard]] double operator[](NodeId node) const {
    return node < real_nodes() ? weights_[node] : 0;
  }
  [[nodiscard]] Heft HeftOf(NodeId node) const {
    return {(*this)[node], node < real_nodes() ? 1 : 0};
  }
  [[nodiscard]] Heft HeftOf(std::span<const NodeId> nodes) const {
    Heft sum;
    for (const NodeId node : nodes) sum += HeftOf(node);
    return sum;
  }
  [[nodiscard]] double OfFlagged(std::span<const uint8_t> flags) const {
    double sum = 0;
    for (NodeId node = 0; node < real_nodes(); ++node) sum += flags[node] * weights_[node];
    return sum;
  }

  // The same, but `nodes` weigh nothing.
  [[nodiscard]] Weighing Without(std::span<const NodeId> nodes) const {
    Weighing rest = *this;
    for (const NodeId node : nodes) {
      if (node < real_nodes()) rest.weights_[node] = 0;
    }
    return rest;
  }

 private:
  std::vector<double> weights_;
};

}  // namespace k2ga

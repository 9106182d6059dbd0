#pragma once

#include <string>
#include <vector>

#include "server/graph/components.h"

namespace k2ga {

// A graph, with what it takes to answer in the caller's terms. Immutable once built.
struct Network {
  Graph graph;
  // The caller's nodes, the already removed included, which `graph` leaves out.
  NodeId given_count = 0;
  // For each node of `graph`, its number among those. Empty if none was left out.
  std::vector<NodeId> given_index;
  // For each of the caller's nodes, its name or label; or empty.
  std::vector<std::string> names;
  // Whether the caller knows the nodes by name alone.
  bool named = false;

  [[nodiscard]] NodeId GivenIndex(NodeId node) const {
    return given_index.empty() ? node : given_index[node];
  }

  [[nodiscard]] int64_t Bytes() const;
};

// The components of a graph in brief.
struct Connectivity {
  static constexpr int kListed = 100;

  Value connected_pairs = 0;
  int64_t components = 0;
  std::vector<NodeId> largest;  // Largest first.
};

[[nodiscard]] Connectivity Summarise(const Components& components);

}  // namespace k2ga

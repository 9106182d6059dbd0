#pragma once

#include <vector>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// What has been taken out of a graph, and what else is known of it.
struct Damage {
  std::vector<uint32_t> nodes;
  std::vector<ParsedEdge> edges;
  bool of_edges = false;  // Whether the answer is edges, even if it has none.
  // One for each of the answer's nodes or edges, or none.
  std::vector<long double> impacts;
  std::vector<uint32_t> gone_nodes;
  std::vector<ParsedEdge> gone_edges;
  std::vector<uint32_t> sources;
  std::vector<double> weights;  // One for each node, or none.
};

// What that makes of each node and edge.
struct Aftermath {
  struct Item {
    bool removed = false;
    // The rank of its component by the number of nodes, from 0; -1 if it is removed or gone.
    int64_t component = -1;
    long double impact = 0;
  };
  struct Component {
    int64_t nodes = 0;
    long double weight = 0;
    bool supplied = false;
  };

  Aftermath(const ParsedGraph& graph, const Damage& damage);

  [[nodiscard]] bool IsSupplied(const Item& item) const {
    return item.component >= 0 && components[item.component].supplied;
  }

  std::vector<Item> nodes;
  std::vector<Item> edges;
  std::vector<Component> components;
};

}  // namespace k2ga::formats

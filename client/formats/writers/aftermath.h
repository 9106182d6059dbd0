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
  // Whether a node needs all that lead to it. It is then "supplied" if nothing removed reaches it.
  bool needs_all = false;
  // For a flow: the demand that each node lacks, and the links whose limit is the cause.
  std::vector<double> shed;
  std::vector<ParsedEdge> limiting;

  // Whether Aftermath::Component::supplied is what was asked about. In a flow, a path says little.
  [[nodiscard]] bool TellsSupply() const { return needs_all || (!sources.empty() && shed.empty()); }
};

// What that makes of each node and edge. In a directed graph the components are the strong ones,
// and an edge goes with the node that it leads from.
struct Aftermath {
  struct Item {
    bool removed = false;
    // The rank of its component by the number of nodes, from 0; -1 if it is removed or gone.
    int64_t component = -1;
    long double impact = 0;
    bool limiting = false;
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

#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/graph/links.h"
#include "server/graph/wiring.h"
#include "server/problem/flow.h"
#include "server/problem/statistic.h"
#include "server/problem/weights.h"

namespace k2ga {

// Where each of the caller's nodes is, or nothing.
struct Places {
  std::vector<double> x;
  std::vector<double> y;
  bool geographic = false;
};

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
  Places places;

  // Set if direction or capacity counts. `graph` then only says which nodes have any link.
  std::shared_ptr<const Wiring> wiring;
  std::optional<FlowTerms> flow;

  NodeWeights weights;
  // Set if supply is counted. They may all be gone.
  std::optional<std::vector<NodeId>> sources;
  // Set if links are removed.
  std::optional<Links> links;
  // What Expand makes of the graph, if there is any of those three.
  std::optional<Graph> expanded;
  // The arcs among the nodes of `searched()`, if it is directed.
  std::shared_ptr<const Digraph> arrows;

  // The graph whose nodes are removed.
  [[nodiscard]] const Graph& searched() const { return expanded ? *expanded : graph; }
  [[nodiscard]] bool directed() const { return wiring && wiring->directed; }
  // Those of the wiring, if there is one.
  [[nodiscard]] Links NumberLinks(Meter& meter) const {
    return wiring ? Links(wiring->links) : Links(graph, meter);
  }
  // Sets `expanded` and `arrows`.
  void Complete(Meter& meter);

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
  // With weights.
  std::optional<Amount> weighted_pairs;
  std::vector<Amount> heaviest;
  // With sources.
  std::optional<Amount> supplied;
  // Summarise leaves these three to its caller. Each is there for its own objective.
  std::optional<Value> pairs_within;
  std::optional<Amount> served;
  std::optional<Amount> intact;

  // One of those three, or the weighted figure, if there is one.
  [[nodiscard]] Amount FigureOf(Statistic statistic) const;
};

// The components that removing these nodes of the searched graph leaves of the caller's network.
// If that is directed, they are the strong ones.
[[nodiscard]] Components ComponentsWithout(const Network& network, std::vector<NodeId> removed,
                                           Meter& meter);

// For both, `left` is from that. In a directed network, a flag for each node that a source reaches.
[[nodiscard]] std::vector<uint8_t> SuppliedNodes(const Network& network, const Components& left,
                                                 Meter& meter);
[[nodiscard]] Connectivity Summarise(const Network& network, Components left, Meter& meter);

}  // namespace k2ga

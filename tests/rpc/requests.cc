#include "tests/rpc/requests.h"

#include <absl/strings/substitute.h>
#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include "common/unreachable.h"
#include "server/graph/generators.h"

namespace k2ga {
namespace {

std::vector<Edge> EdgesOf(GraphKind kind, NodeId nodes) {
  Random random(1);
  switch (kind) {
    case GraphKind::kRoads:
      return RoadEdges(nodes, 0.8, random);
    case GraphKind::kHubs:
      return PreferentialEdges(nodes, 3, 0.3, random);
    case GraphKind::kCliques:
      return CliqueEdges(nodes, 7, 0.4, random);
    case GraphKind::kTree:
      return TreeEdges(nodes, 3, 0, random);
    case GraphKind::kIslands: {
      constexpr NodeId kCycle = 16;
      std::vector<Edge> edges;
      for (NodeId node = 0; node < nodes / kCycle * kCycle; ++node)
        edges.push_back({node, node - node % kCycle + (node + 1) % kCycle});
      return edges;
    }
  }
  Unreachable();
}

// A third of the edges each lead one way, the other way, and both.
void GiveDirections(v1::Graph& graph) {
  v1::IndexedGraph& indexed = *graph.mutable_indexed();
  Random random(3);
  for (int edge = 0; edge < indexed.sources_size(); ++edge) {
    const int lot = random.Below(3);
    if (lot == 0) graph.add_two_way(edge);
    if (lot == 1)
      std::swap(indexed.mutable_sources()->at(edge), indexed.mutable_targets()->at(edge));
  }
}

void FillIn(int nodes, v1::SolveRequest& request) {
  Random random(2);
  for (int node = 0; node < nodes; ++node) {
    if (request.has_costs()) {
      request.mutable_costs()->mutable_nodes()->add_indices(node);
      request.mutable_costs()->add_costs(0.5 + random.Below(1'000'000) / 1e6);
    }
    if (request.has_weights() && request.weights().weights_size() == node) {
      request.mutable_weights()->mutable_nodes()->add_indices(node);
      request.mutable_weights()->add_weights(2 * random.Unit());
    }
    if (request.has_sources() && node % 16 == 3) request.mutable_sources()->add_indices(node);
  }
  if (request.has_flow()) {
    v1::Flow& flow = *request.mutable_flow();
    for (int edge = 0; edge < request.graph().indexed().sources_size(); ++edge) {
      flow.add_capacities(10 + random.Below(50));
      if (flow.model() == v1::FLOW_MODEL_DC) flow.add_reactances(0.1 + random.Unit());
    }
  }
  if (request.starting_solutions().empty() || request.starting_solutions(0).indices_size() > 0)
    return;
  // As many as a request may have.
  constexpr int kStarts = 64;
  while (request.starting_solutions_size() < kStarts) request.add_starting_solutions();
  for (v1::NodeList& start : *request.mutable_starting_solutions()) {
    for (int node = random.Below(40); node < nodes; node += 1 + random.Below(80))
      start.add_indices(node);
  }
}

}  // namespace

v1::Graph GraphOf(GraphKind kind, int nodes) {
  v1::Graph graph;
  v1::IndexedGraph& indexed = *graph.mutable_indexed();
  indexed.set_node_count(nodes);
  for (const auto [source, target] : EdgesOf(kind, nodes)) {
    indexed.add_sources(source);
    indexed.add_targets(target);
  }
  return graph;
}

v1::SolveRequest RequestForm::On(GraphKind kind, int nodes) const {
  v1::SolveRequest request;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(
      absl::Substitute(text, nodes / 50, nodes / 4), &request));
  request.mutable_graph()->MergeFrom(GraphOf(kind, nodes));
  if (request.graph().directed()) GiveDirections(*request.mutable_graph());
  FillIn(nodes, request);
  return request;
}

const std::vector<RequestForm>& AllRequestForms() {
  const std::string largest = " objective: OBJECTIVE_LARGEST_COMPONENT";
  const std::string components = " objective: OBJECTIVE_COMPONENTS";
  const std::string supplied = " objective: OBJECTIVE_SUPPLIED sources {}";
  const std::string near = " objective: OBJECTIVE_PAIRS_WITHIN distance: 2";
  const std::string outbreak = " objective: OBJECTIVE_OUTBREAK probability: 0.4";
  const std::string directed = " graph { directed: true }";
  const std::string served = " objective: OBJECTIVE_SERVED sources {} flow {}";
  static const std::vector<RequestForm> kForms{
      {"Pairs", "k: $0"},
      {"PairsOfALargeBudget", "k: $1"},
      {"PairsOfATinyBudget", "k: 2"},
      {"PairsWithCosts", "cost_budget: $0 costs {}"},
      {"PairsWithWeights", "k: $0 weights {}"},
      {"PairsWithAGiantWeight", "k: $0 weights { nodes { indices: 0 } weights: 1e15 }"},
      {"PairsFromStarts", "k: $0 starting_solutions {}"},
      {"PairsToATarget", "fewest_nodes_target: $1"},
      {"WeightedPairsToATarget", "fewest_nodes_target: $1 weights {} costs {}"},
      {"Proof", "k: $0 prove: true"},
      {"ProofWithCosts", "cost_budget: $0 costs {} prove: true"},
      {"Paper", "k: $0 algorithm: ALGORITHM_K2GA"},
      {"Largest", "k: $1" + largest},
      {"LargestToATarget", "fewest_nodes_target: 6" + largest},
      {"Components", "k: $0" + components},
      {"ComponentsToATarget", "fewest_nodes_target: $0" + components},
      {"Supplied", "k: $0 weights {}" + supplied},
      {"SuppliedToATarget", "fewest_nodes_target: $1" + supplied},
      {"Links", "k: $0 remove_edges {}"},
      {"LinksToATarget", "fewest_nodes_target: 6 remove_edges {}" + largest},
      {"LinksOfSupply", "k: $0 remove_edges {}" + supplied},
      {"Order", "order { until: 0.001 }"},
      {"OrderOfPairs", "order { until: 0.0001 } objective: OBJECTIVE_PAIRS costs {}"},
      {"OrderOfWeights", "order { until: 0.001 } weights {}"},
      {"OrderOfLinks", "order { until: 0.003 } remove_edges {}"},
      {"OrderOfSupply", "order { until: 0.1 }" + supplied},
      {"OrderOfNearPairs", "order { until: 0.00001 }" + near},
      {"OrderFromStarts", "order { until: 0.001 } starting_solutions {}"},
      {"Distance", "k: $0" + near},
      {"DistanceFromStarts", "k: $0 starting_solutions {}" + near},
      {"DistanceToATarget", "fewest_nodes_target: $1" + near},
      {"Outbreak", "k: $0" + outbreak},
      {"OutbreakFromSources", "cost_budget: $0 costs {} weights {} sources {}" + outbreak},
      {"OutbreakFromStarts", "k: $0 starting_solutions {}" + outbreak},
      {"OutbreakToATarget", "fewest_nodes_target: 2" + outbreak},
      {"OutbreakOfLinks", "k: $0 remove_edges {}" + outbreak},
      {"OutbreakOfCertainContacts", "k: $0 objective: OBJECTIVE_OUTBREAK probability: 1"},
      {"OrderOfAnOutbreak", "order { until: 0.00002 }" + outbreak},
      {"PairsByChance", "k: $0 probability: 0.95"},
      {"Alternatives", "k: $0 alternatives: 3"},
      {"AlternativesOfSupply", "k: $0 alternatives: 3 remove_edges {}" + supplied},
      {"AlternativesOfAnOutbreak", "k: $0 alternatives: 2" + outbreak},
      {"DirectedPairs", "k: $0" + directed},
      {"DirectedLinks", "k: $0 remove_edges {} weights {}" + directed},
      {"DirectedLargestToATarget", "fewest_nodes_target: 6" + largest + directed},
      {"DirectedOrder", "order { until: 0.001 }" + directed},
      {"DirectedSupply", "k: $0" + supplied + directed},
      {"DirectedOutbreak", "k: $0 sources {}" + outbreak + directed},
      {"DirectedIntact", "k: $0 objective: OBJECTIVE_INTACT" + directed},
      {"Served", "k: $0 weights {}" + served},
      {"ServedLinks", "k: $0 remove_edges {}" + served},
  };
  return kForms;
}

}  // namespace k2ga

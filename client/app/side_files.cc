#include "client/app/side_files.h"

#include "client/app/probability.h"
#include "client/formats/nodes/edge_files.h"
#include "client/formats/nodes/node_files.h"

namespace k2ga::app {
namespace {

void AddEdge(formats::ParsedEdge edge, v1::EdgeList& list) {
  list.mutable_sources()->add_indices(edge.source);
  list.mutable_targets()->add_indices(edge.target);
  if (edge.position != formats::ParsedEdge::kByEnds) list.add_positions(edge.position);
}

absl::StatusOr<std::vector<formats::NodeAmount>> AmountsOf(const formats::InputFile& file,
                                                           const formats::AmountColumns& columns,
                                                           const formats::ParsedGraph& graph) {
  if (!file.name.empty()) return formats::ReadNodeAmounts(file, graph, columns);
  if (!columns.amount.empty()) return formats::AmountsFromAttribute(columns, graph);
  return std::vector<formats::NodeAmount>();
}

absl::Status AddNodeChoices(const formats::ParsedGraph& graph, const SolveSettings& settings,
                            v1::SolveRequest& request) {
  K2GA_RETURN_IF_ERROR(AddNodes(settings.protect, graph, *request.mutable_protected_nodes()));
  if (!settings.start.name.empty()) {
    K2GA_RETURN_IF_ERROR((settings.order ? AddOrder : AddNodes)(settings.start, graph,
                                                                *request.add_starting_solutions()));
  }
  K2GA_ASSIGN_OR_RETURN(std::optional<v1::NodeCosts> costs, CostsOf(graph, settings));
  if (costs) *request.mutable_costs() = *std::move(costs);
  return absl::OkStatus();
}

absl::Status AddEdgeChoices(const formats::ParsedGraph& graph, const SolveSettings& settings,
                            v1::EdgeRemoval& removal) {
  removal.set_keep_parallel(graph.keeps_parallel);
  K2GA_RETURN_IF_ERROR(AddEdges(settings.protect, graph, *removal.mutable_protected_edges(),
                                formats::EdgeListUse::kGuard));
  if (!settings.start.name.empty()) {
    K2GA_RETURN_IF_ERROR(
        AddEdges(settings.start, graph, *removal.add_starting_solutions(),
                 settings.order ? formats::EdgeListUse::kOrder : formats::EdgeListUse::kRemoval));
  }
  K2GA_ASSIGN_OR_RETURN(std::optional<v1::EdgeCosts> costs, EdgeCostsOf(graph, settings));
  if (costs) *removal.mutable_costs() = *std::move(costs);
  return absl::OkStatus();
}

}  // namespace

absl::Status AddNodes(const formats::InputFile& file, const formats::ParsedGraph& graph,
                      v1::NodeList& list) {
  if (file.name.empty()) return absl::OkStatus();
  K2GA_ASSIGN_OR_RETURN(const std::vector<uint32_t> nodes, formats::ReadNodeList(file, graph));
  list.mutable_indices()->Assign(nodes.begin(), nodes.end());
  return absl::OkStatus();
}

absl::Status AddOrder(const formats::InputFile& file, const formats::ParsedGraph& graph,
                      v1::NodeList& list) {
  K2GA_ASSIGN_OR_RETURN(const std::vector<uint32_t> nodes, formats::ReadNodeOrder(file, graph));
  list.mutable_indices()->Assign(nodes.begin(), nodes.end());
  return absl::OkStatus();
}

absl::StatusOr<std::optional<v1::NodeCosts>> CostsOf(const formats::ParsedGraph& graph,
                                                     const SolveSettings& settings) {
  K2GA_ASSIGN_OR_RETURN(
      const auto amounts,
      AmountsOf(settings.costs, {settings.node_column, settings.cost_column}, graph));
  if (amounts.empty()) return std::nullopt;
  v1::NodeCosts costs;
  for (const auto [node, cost] : amounts) {
    costs.mutable_nodes()->add_indices(node);
    costs.add_costs(cost);
  }
  return costs;
}

absl::Status AddEdges(const formats::InputFile& file, const formats::ParsedGraph& graph,
                      v1::EdgeList& list, formats::EdgeListUse use) {
  if (file.name.empty()) return absl::OkStatus();
  K2GA_ASSIGN_OR_RETURN(const auto edges, formats::ReadEdgeList(file, graph, use));
  for (const formats::ParsedEdge edge : edges) AddEdge(edge, list);
  return absl::OkStatus();
}

absl::StatusOr<std::optional<v1::EdgeCosts>> EdgeCostsOf(const formats::ParsedGraph& graph,
                                                         const SolveSettings& settings) {
  if (settings.costs.name.empty() && settings.cost_column.empty()) return std::nullopt;
  const formats::AmountColumns columns{.amount = settings.cost_column};
  K2GA_ASSIGN_OR_RETURN(const auto amounts,
                        settings.costs.name.empty()
                            ? formats::EdgeCostsFromAttribute(columns, graph)
                            : formats::ReadEdgeCosts(settings.costs, graph, columns));
  if (amounts.empty()) return std::nullopt;
  v1::EdgeCosts costs;
  for (const auto [edge, cost] : amounts) {
    AddEdge(edge, *costs.mutable_edges());
    costs.add_costs(cost);
  }
  return costs;
}

absl::StatusOr<std::optional<v1::NodeWeights>> WeightsOf(const formats::ParsedGraph& graph,
                                                         const SolveSettings& settings) {
  std::vector<formats::NodeAmount> amounts;
  if (settings.own_supply) amounts = settings.own_supply->demands;
  if (amounts.empty()) {
    K2GA_ASSIGN_OR_RETURN(
        amounts, AmountsOf(settings.weights,
                           {settings.node_column, settings.weight_column, "weight"}, graph));
  }
  if (amounts.empty()) return std::nullopt;
  if (AsksForFlow(settings)) {
    // A table of loads leaves out the junctions, which draw nothing.
    std::vector<bool> listed(graph.names.size());
    for (const auto [node, weight] : amounts) listed[node] = true;
    for (uint32_t node = 0; node < listed.size(); ++node) {
      if (!listed[node]) amounts.push_back({node, 0});
    }
  }
  v1::NodeWeights weights;
  for (const auto [node, weight] : amounts) {
    weights.mutable_nodes()->add_indices(node);
    weights.add_weights(weight);
  }
  return weights;
}

absl::Status CheckAlreadyRemoved(const formats::ParsedGraph& graph, const SolveSettings& settings) {
  if (!settings.remove_edges) return absl::OkStatus();
  // A list of nodes may have two on a line too.
  if (const formats::InputFile& gone = settings.already_removed;
      !gone.name.empty() && formats::ListsEnds(gone, graph)) {
    return absl::InvalidArgumentError(
        "--already-removed takes nodes, but each row of " + formats::Printable(gone.name) +
        " is an edge; use --already-removed-edges, or write one node a line");
  }
  return absl::OkStatus();
}

absl::Status AddSideFiles(const formats::ParsedGraph& graph, const SolveSettings& settings,
                          v1::SolveRequest& request) {
  K2GA_RETURN_IF_ERROR(settings.remove_edges
                           ? AddEdgeChoices(graph, settings, *request.mutable_remove_edges())
                           : AddNodeChoices(graph, settings, request));
  K2GA_RETURN_IF_ERROR(AddWhatIsGone(graph, settings, request));
  K2GA_RETURN_IF_ERROR(AddProbability(graph, settings, request));
  return AddWeightsAndSources(graph, settings, request);
}

}  // namespace k2ga::app

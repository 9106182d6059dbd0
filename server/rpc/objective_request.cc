#include "server/rpc/objective_request.h"

#include <algorithm>
#include <cmath>

#include "common/status_macros.h"
#include "server/rpc/require.h"

namespace k2ga {

absl::Status CheckObjective(v1::Objective objective, const v1::NodeList& sources) {
  K2GA_RETURN_IF_ERROR(
      Require(v1::Objective_IsValid(objective), "objective", objective, "a known objective"));
  const int count = std::max(sources.indices_size(), sources.names_size());
  if (objective == v1::OBJECTIVE_SUPPLIED)
    return Require(count > 0, "sources", "empty", "at least one node for the objective supplied");
  return Require(
      count == 0 || objective == v1::OBJECTIVE_OUTBREAK || objective == v1::OBJECTIVE_SERVED,
      "sources", "set", "unset unless the objective is supplied, served or an outbreak");
}

Statistic ReadStatistic(v1::Objective objective, const Network& network) {
  switch (objective) {
    case v1::OBJECTIVE_UNSPECIFIED:
    case v1::OBJECTIVE_PAIRS:
    case v1::OBJECTIVE_PAIRS_WITHIN:
      return Statistic::kPairs;
    case v1::OBJECTIVE_LARGEST_COMPONENT:
      return Statistic::kLargestComponent;
    case v1::OBJECTIVE_COMPONENTS:
      return Statistic::kComponents;
    case v1::OBJECTIVE_SUPPLIED:
    case v1::OBJECTIVE_SERVED:
    case v1::OBJECTIVE_INTACT:
      return Statistic::kSupplied;
    case v1::OBJECTIVE_OUTBREAK:
      return network.sources ? Statistic::kSupplied : Statistic::kPairs;
    case v1::Objective_INT_MIN_SENTINEL_DO_NOT_USE_:
    case v1::Objective_INT_MAX_SENTINEL_DO_NOT_USE_:
      break;
  }
  Unreachable();
}

absl::StatusOr<std::vector<double>> ReadNodeAmounts(
    const v1::NodeList& nodes, const google::protobuf::RepeatedField<double>& amounts,
    const std::string& field, const GraphRequest& graph, const Network& network, Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> listed,
                        graph.Resolve(nodes, field + ".nodes", meter));
  const std::string numbers = field + "." + field;
  K2GA_RETURN_IF_ERROR(Require(amounts.size() == std::ssize(listed), "the length of " + numbers,
                               amounts.size(), ("that of " + field + ".nodes").c_str()));
  std::vector<double> all(network.graph.node_count(), 1);
  std::vector<bool> seen(graph.node_count());
  for (int i = 0; i < amounts.size(); ++i) {
    const NodeId node = listed[i];
    if (seen[node]) {
      return absl::InvalidArgumentError(field + ".nodes lists node " + graph.Describe(node) +
                                        " twice");
    }
    if (!std::isfinite(amounts[i]) || amounts[i] < 0) {
      return Require(false,
                     absl::StrCat(numbers, "[", i, "], for node ", graph.Describe(node), ","),
                     amounts[i], "finite and not negative");
    }
    seen[node] = true;
    if (graph.Kept(node) != kNoNode) all[graph.Kept(node)] = amounts[i];
  }
  return all;
}

absl::Status AddWeightsAndSources(const v1::NodeWeights* weights, const v1::NodeList& sources,
                                  const GraphRequest& graph, Network& network, Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(std::vector<NodeId> listed, graph.ResolveSet(sources, "sources", meter));
  if (!listed.empty()) network.sources = graph.Kept(std::move(listed));
  if (weights == nullptr) return absl::OkStatus();
  K2GA_ASSIGN_OR_RETURN(
      std::vector<double> amounts,
      ReadNodeAmounts(weights->nodes(), weights->weights(), "weights", graph, network, meter));
  for (NodeId node = 0; node < std::ssize(amounts); ++node) {
    const double weight = amounts[node];
    if (weight == 0 || (weight >= NodeWeights::kLeast && weight <= NodeWeights::kMost)) continue;
    return Require(false, "the weight of node " + graph.Describe(network.GivenIndex(node)), weight,
                   "0, or from 1e-140 to 1e140, so that products can be counted");
  }
  network.weights = NodeWeights(std::move(amounts), meter);
  return absl::OkStatus();
}

void AllowForExpansion(bool weighted, bool links, Footprint& footprint) {
  footprint.expanded = weighted || links;
  if (!links) return;
  footprint.nodes += footprint.edges;
  footprint.edges *= 2;
}

}  // namespace k2ga

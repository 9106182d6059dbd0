#include "server/rpc/form_request.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <utility>

#include "common/status_macros.h"
#include "server/rpc/flow_request.h"
#include "server/rpc/objective_request.h"
#include "server/rpc/require.h"

namespace k2ga {
namespace {

absl::Status CheckOrderGoal(const v1::OrderGoal& goal, v1::Objective objective) {
  K2GA_RETURN_IF_ERROR(
      Require(goal.until() >= 0 && goal.until() <= 1, "order.until", goal.until(), "from 0 to 1"));
  return Require(objective != v1::OBJECTIVE_COMPONENTS, "objective", "the number of components",
                 "another for an order: that number rises and falls as nodes go, so its curve has "
                 "no end to reach");
}

absl::Status CheckDistance(bool within, uint32_t distance) {
  return Require(within == (distance > 0), "distance", distance,
                 within ? "at least 1 for the pairs within a distance"
                        : "unset unless the objective is the pairs within it");
}

}  // namespace

absl::Status CheckForm(const v1::SolveRequest& request) {
  const bool within = request.objective() == v1::OBJECTIVE_PAIRS_WITHIN;
  K2GA_RETURN_IF_ERROR(CheckChances(request));
  K2GA_RETURN_IF_ERROR(CheckWiredForm(request, HasChances(request), request.distance()));
  if (request.has_order()) {
    K2GA_RETURN_IF_ERROR(CheckOrderGoal(request.order(), request.objective()));
    const v1::StopConditions& stop = request.stop();
    K2GA_RETURN_IF_ERROR(
        RequireUnset({{"stop.target_objective", stop.has_target_objective()},
                      {"stop.weighted_target_objective", stop.has_weighted_target_objective()},
                      {"stop.target_percent", stop.has_target_percent()},
                      {"stop.gap", stop.gap() != 0},
                      {"prove", request.prove()}},
                     "unset for an order"));
  }
  K2GA_RETURN_IF_ERROR(CheckDistance(within, request.distance()));
  if (!within) return absl::OkStatus();
  return RequireUnset(
      {{"weights", request.has_weights()}, {"remove_edges", request.has_remove_edges()}},
      "unset for the pairs within a distance");
}

absl::Status CheckForm(const v1::EvaluateRequest& request) {
  const bool links = request.has_removed_edges();
  const bool chances = HasChances(request);
  K2GA_RETURN_IF_ERROR(CheckChances(request));
  K2GA_RETURN_IF_ERROR(CheckWiredForm(request, HasChances(request), request.distance()));
  const bool on_request =
      request.objective() == v1::OBJECTIVE_SERVED || request.objective() == v1::OBJECTIVE_INTACT;
  const bool wired = request.graph().directed() || request.has_flow();
  if (request.has_order() || chances || on_request)
    K2GA_RETURN_IF_ERROR(CheckObjective(request.objective(), request.sources()));
  if (request.has_order()) {
    K2GA_RETURN_IF_ERROR(CheckOrderGoal(request.order(), request.objective()));
    if (request.objective() == v1::OBJECTIVE_PAIRS_WITHIN)
      K2GA_RETURN_IF_ERROR(CheckDistance(/*within=*/true, request.distance()));
    K2GA_RETURN_IF_ERROR(RequireUnset({{"removed", links && request.removed().ByteSizeLong() > 0},
                                       {"costs", links && request.costs().ByteSizeLong() > 0}},
                                      "unset for an order of removed_edges"));
  } else {
    K2GA_RETURN_IF_ERROR(
        RequireUnset({{"objective", request.objective() != 0 && !chances && !on_request},
                      {"costs", request.has_costs()}},
                     "unset without an order"));
  }
  K2GA_RETURN_IF_ERROR(RequireUnset(
      {{"edge_costs", request.has_edge_costs() && !(links && request.has_order())},
       {"keep_parallel",
        request.keep_parallel() && !chances && !wired && !(links && request.has_order())}},
      "unset without an order of removed_edges"));
  if (request.distance() == 0) return absl::OkStatus();
  return RequireUnset({{"weights", request.has_weights()},
                       {"sources", request.sources().ByteSizeLong() > 0},
                       {"removed_edges", links}},
                      "unset with a distance");
}

std::optional<int32_t> ReadDistance(uint32_t distance) {
  if (distance == 0) return std::nullopt;
  return static_cast<int32_t>(std::min<int64_t>(distance, Graph::kMaxNodes));
}

Statistic ReadOrderStatistic(v1::Objective objective, const Network& network) {
  return objective == v1::OBJECTIVE_UNSPECIFIED ? Statistic::kLargestComponent
                                                : ReadStatistic(objective, network);
}

Target ReadPercent(double percent, const v1::NodeWeights& weights, const Instance& instance,
                   Meter& meter) {
  const Network& network = instance.network;
  const Objective::Traits& traits = instance.objective->traits();
  const std::span<const double> listed(weights.weights().data(),
                                       network.weights.given() ? weights.weights_size() : 0);
  const auto [amount, units] = network.weights.PercentOfWhole(
      percent, listed, network.given_count - std::ssize(listed), traits.degree, meter);
  // An objective with a unit of its own does not count in those of the weights.
  if (traits.unit != 1 || traits.estimated || network.flow)
    return instance.objective->TargetOf(amount);
  return {amount, traits.maximised ? traits.counted_from - units : units};
}

Order ReadOrderGoal(const v1::OrderGoal& goal, const v1::NodeWeights& weights,
                    const Instance& instance, Meter& meter) {
  constexpr double kDefaultUntil = 0.1;
  return Order::Until(goal.has_until() ? goal.until() : kDefaultUntil,
                      ReadPercent(100, weights, instance, meter).figure, *instance.objective);
}

absl::StatusOr<std::vector<NodeId>> ResolveOrder(const GraphRequest& graph,
                                                 const v1::NodeList& list, const std::string& field,
                                                 Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(std::vector<NodeId> nodes, graph.Resolve(list, field, meter));
  std::vector<bool> seen(graph.node_count());
  for (const NodeId node : nodes) {
    if (seen[node]) {
      return absl::InvalidArgumentError(absl::StrFormat(
          "%s lists node %s twice; an order has each at most once", field, graph.Describe(node)));
    }
    seen[node] = true;
  }
  return nodes;
}

absl::StatusOr<std::vector<NodeId>> ResolveLinks(const GraphRequest& graph, const Network& network,
                                                 const v1::EdgeList& list, const std::string& field,
                                                 bool order, Meter& meter) {
  if (!network.links) return std::vector<NodeId>();
  const Links& links = *network.links;
  K2GA_ASSIGN_OR_RETURN(const auto listed, graph.Resolve(list, field, links, meter));
  std::vector<NodeId> nodes;
  std::vector<bool> seen(links.edges().size());
  for (const auto [entry, link] : listed) {
    if (link == GraphRequest::kGone || (seen[link] && !order)) continue;
    if (seen[link]) {
      const auto [source, target] = links.edges()[link];
      return absl::InvalidArgumentError(absl::StrFormat(
          "%s lists the edge %s twice; an order has each at most once, and parallel ones together",
          field, graph.Describe(Edge{network.GivenIndex(source), network.GivenIndex(target)})));
    }
    seen[link] = true;
    nodes.push_back(network.graph.node_count() + link);
  }
  return nodes;
}

}  // namespace k2ga

#include "server/rpc/flow_request.h"

#include <cmath>

#include "server/rpc/require.h"

namespace k2ga {
namespace {

bool IsDc(const v1::Flow& flow) {
  return flow.model() == v1::FLOW_MODEL_DC ||
         (flow.model() == v1::FLOW_MODEL_UNSPECIFIED && !flow.reactances().empty());
}

absl::Status CheckFlow(const v1::Flow& flow, const WiredForm& form) {
  K2GA_RETURN_IF_ERROR(
      Require(v1::FlowModel_IsValid(flow.model()), "flow.model", flow.model(), "a known model"));
  const int edges = form.graph.indexed().sources_size() + form.graph.named().sources_size();
  const std::string one_each = absl::StrCat(edges, ": one for each edge that is listed");
  K2GA_RETURN_IF_ERROR(Require(flow.capacities_size() == edges, "the length of flow.capacities",
                               flow.capacities_size(), one_each.c_str()));
  K2GA_RETURN_IF_ERROR(Require(flow.reactances_size() == (IsDc(flow) ? edges : 0),
                               "the length of flow.reactances", flow.reactances_size(),
                               IsDc(flow) ? one_each.c_str() : "0 for the transport model"));
  K2GA_RETURN_IF_ERROR(Require(!IsDc(flow) || !form.graph.directed(), "graph.directed", "set",
                               "unset for DC flow, in which power takes a line either way"));
  return Require(flow.supplies().empty() == form.has_sources, "flow.supplies",
                 form.has_sources ? "set" : "empty",
                 form.has_sources ? "empty where there are sources, which supply without limit"
                                  : "at least one amount, unless there are sources");
}

absl::Status AddSupplies(const v1::Flow& flow, const GraphRequest& graph,
                         std::vector<double>& supplies, Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> nodes,
                        graph.Resolve(flow.nodes(), "flow.nodes", meter));
  K2GA_RETURN_IF_ERROR(Require(flow.supplies_size() == std::ssize(nodes),
                               "the length of flow.supplies", flow.supplies_size(),
                               "that of flow.nodes"));
  std::vector<bool> seen(graph.node_count());
  for (int i = 0; i < flow.supplies_size(); ++i) {
    const NodeId node = nodes[i];
    if (seen[node])
      return absl::InvalidArgumentError("flow.nodes lists node " + graph.Describe(node) + " twice");
    if (!(flow.supplies(i) >= 0)) {
      return Require(false, "the supply of node " + graph.Describe(node), flow.supplies(i),
                     "zero or more; what a node draws is its weight");
    }
    seen[node] = true;
    if (graph.Kept(node) != kNoNode) supplies[graph.Kept(node)] = flow.supplies(i);
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status CheckWiredForm(const WiredForm& form) {
  const bool served = form.objective == v1::OBJECTIVE_SERVED;
  K2GA_RETURN_IF_ERROR(
      Require(served == (form.flow != nullptr), "flow", served ? "unset" : "set",
              served ? "set for the objective served" : "unset unless the objective is served"));
  if (form.flow != nullptr) K2GA_RETURN_IF_ERROR(CheckFlow(*form.flow, form));
  if (!form.graph.directed()) {
    return Require(
        form.objective != v1::OBJECTIVE_INTACT, "graph.directed", "unset",
        "set for the objective intact: with reverse edges (--reverse-edges) if each edge leads "
        "from a node to what it needs, and as it is (--directed) if the other way");
  }
  K2GA_RETURN_IF_ERROR(Require(form.distance == 0, "graph.directed", "set",
                               "unset with a distance, which is counted either way"));
  const bool spreads =
      form.objective == v1::OBJECTIVE_OUTBREAK || form.objective == v1::OBJECTIVE_SUPPLIED;
  return Require(!form.has_chances || spreads, "graph.directed", "set",
                 "unset with a probability, unless the objective is an outbreak or the supply");
}

absl::Status AddFlow(const v1::Flow& flow, const GraphRequest& graph, Network& network,
                     Meter& meter) {
  const NodeId n = network.graph.node_count();
  FlowTerms terms{IsDc(flow) ? FlowModel::kDc : FlowModel::kTransport, std::vector<double>(n)};
  K2GA_RETURN_IF_ERROR(AddSupplies(flow, graph, terms.supplies, meter));
  for (const NodeId source : network.sources.value_or(std::vector<NodeId>()))
    terms.supplies[source] = HUGE_VAL;
  for (int i = 0; i < flow.capacities_size(); ++i) {
    meter.Spend(2);
    if (!(flow.capacities(i) >= 0)) {
      return Require(false, absl::StrCat("flow.capacities[", i, "]"), flow.capacities(i),
                     "zero or more, or infinite for no limit");
    }
    if (IsDc(flow) && std::isinf(flow.reactances(i)))
      return Require(false, absl::StrCat("flow.reactances[", i, "]"), flow.reactances(i), "finite");
  }
  for (const int32_t position : network.wiring->positions) {
    terms.capacities.push_back(flow.capacities(position));
    if (IsDc(flow)) terms.reactances.push_back(flow.reactances(position));
  }
  network.sources.reset();
  network.flow = std::move(terms);
  if (!network.weights.given()) network.weights = NodeWeights(std::vector<double>(n, 1), meter);
  return absl::OkStatus();
}

}  // namespace k2ga

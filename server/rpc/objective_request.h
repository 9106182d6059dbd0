#pragma once

#include "common/status_macros.h"
#include "k2ga/v1/solve.pb.h"
#include "server/rpc/chance_request.h"
#include "server/rpc/flow_request.h"
#include "server/rpc/graph_request.h"

namespace k2ga {

// What a request says about the objective, the weights and the sources.

// In O(1).
[[nodiscard]] absl::Status CheckObjective(v1::Objective objective, const v1::NodeList& sources);
// It must have passed that check. See Question for an outbreak. The demand served and what is
// intact are weights, as the supply is.
[[nodiscard]] Statistic ReadStatistic(v1::Objective objective, const Network& network);

// One number for each of the network's nodes; 1 for those that are not listed. `field` names a
// message that has `nodes`, and the numbers under the same name as itself.
[[nodiscard]] absl::StatusOr<std::vector<double>> ReadNodeAmounts(
    const v1::NodeList& nodes, const google::protobuf::RepeatedField<double>& amounts,
    const std::string& field, const GraphRequest& graph, const Network& network, Meter& meter);

// Gives the network, which `graph` has built, its weights and sources. `weights` may be null.
[[nodiscard]] absl::Status AddWeightsAndSources(const v1::NodeWeights* weights,
                                                const v1::NodeList& sources,
                                                const GraphRequest& graph, Network& network,
                                                Meter& meter);

// The network without the nodes `gone` and the edges `cut`, with its weights, sources and flow.
template <typename Request>
[[nodiscard]] absl::StatusOr<Network> BuildNetwork(const Request& request,
                                                   std::span<const NodeId> gone,
                                                   const v1::EdgeList& cut, bool keep_parallel,
                                                   GraphRequest& graph, Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(Network network,
                        graph.Build(gone, cut, {keep_parallel, request.has_flow()}, meter));
  K2GA_RETURN_IF_ERROR(AddWeightsAndSources(request.has_weights() ? &request.weights() : nullptr,
                                            request.sources(), graph, network, meter));
  if (request.has_flow()) K2GA_RETURN_IF_ERROR(AddFlow(request.flow(), graph, network, meter));
  return network;
}

// The same for a solve or an evaluation, which say what is gone.
template <typename Request>
[[nodiscard]] absl::StatusOr<Network> BuildWithoutWhatIsGone(const Request& request,
                                                             bool keep_parallel,
                                                             GraphRequest& graph, Meter& meter) {
  if (request.objective() == v1::OBJECTIVE_OUTBREAK) {
    K2GA_RETURN_IF_ERROR(CheckFirstCasesStay(request.sources(), request.already_removed(),
                                             "already_removed", graph, meter));
  }
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> gone,
                        graph.ResolveSet(request.already_removed(), "already_removed", meter));
  return BuildNetwork(request, gone, request.already_removed_edges(), keep_parallel, graph, meter);
}

// Allows for the graph that is searched, which has a node for each link.
void AllowForExpansion(bool weighted, bool links, Footprint& footprint);

}  // namespace k2ga

#pragma once

#include "common/status_macros.h"
#include "k2ga/v1/solve.pb.h"
#include "server/rpc/chance_request.h"
#include "server/rpc/graph_request.h"

namespace k2ga {

// What a request says about the objective, the weights and the sources.

// In O(1).
[[nodiscard]] absl::Status CheckObjective(v1::Objective objective, const v1::NodeList& sources);
// It must have passed that check. See Question for an outbreak.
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

// The network of a solve or an evaluation, with its weights and sources.
template <typename Request>
[[nodiscard]] absl::StatusOr<Network> BuildWithoutWhatIsGone(const Request& request,
                                                             GraphRequest& graph, Meter& meter) {
  constexpr const char* kCut = "already_removed_edges";
  if (request.objective() == v1::OBJECTIVE_OUTBREAK) {
    K2GA_RETURN_IF_ERROR(CheckFirstCasesStay(request.sources(), request.already_removed(),
                                             "already_removed", graph, meter));
  }
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> gone,
                        graph.ResolveSet(request.already_removed(), "already_removed", meter));
  K2GA_ASSIGN_OR_RETURN(const std::vector<Edge> cut,
                        graph.Resolve(request.already_removed_edges(), kCut, meter));
  K2GA_ASSIGN_OR_RETURN(Network network, graph.Build(gone, cut, kCut, meter));
  K2GA_RETURN_IF_ERROR(AddWeightsAndSources(request.has_weights() ? &request.weights() : nullptr,
                                            request.sources(), graph, network, meter));
  return network;
}

// Allows for the graph that is searched, which has a node for each link.
void AllowForExpansion(bool weighted, bool links, Footprint& footprint);

}  // namespace k2ga

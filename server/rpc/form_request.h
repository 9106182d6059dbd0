#pragma once

#include "k2ga/v1/service.pb.h"
#include "server/rpc/graph_request.h"
#include "server/scheduling/instance.h"

// The parts of a request that ask for an order, or for the pairs within a distance.
namespace k2ga {

// Whether all else in the request goes with those. O(1).
[[nodiscard]] absl::Status CheckForm(const v1::SolveRequest& request);
[[nodiscard]] absl::Status CheckForm(const v1::EvaluateRequest& request);

// Nothing for 0.
[[nodiscard]] std::optional<int32_t> ReadDistance(uint32_t distance);

// As ReadStatistic, but an order that names no objective is for the largest component.
[[nodiscard]] Statistic ReadOrderStatistic(v1::Objective objective, const Network& network);

// So many percent of what the instance's objective counts in the whole graph, with what is gone
// already. `weights` are the request's.
[[nodiscard]] Target ReadPercent(double percent, const v1::NodeWeights& weights,
                                 const Instance& instance, Meter& meter);

[[nodiscard]] Order ReadOrderGoal(const v1::OrderGoal& goal, const v1::NodeWeights& weights,
                                  const Instance& instance, Meter& meter);

// As GraphRequest::Resolve, but no node may come twice.
[[nodiscard]] absl::StatusOr<std::vector<NodeId>> ResolveOrder(const GraphRequest& graph,
                                                               const v1::NodeList& list,
                                                               const std::string& field,
                                                               Meter& meter);

// The links of a list, in its order, as nodes of the network's searched graph. Those that are gone
// already are left out, and so are repeats, which in an order are an error.
[[nodiscard]] absl::StatusOr<std::vector<NodeId>> ResolveLinks(const GraphRequest& graph,
                                                               const Network& network,
                                                               const v1::EdgeList& list,
                                                               const std::string& field, bool order,
                                                               Meter& meter);

}  // namespace k2ga

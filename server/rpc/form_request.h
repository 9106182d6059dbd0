#pragma once

#include "k2ga/v1/service.pb.h"
#include "server/rpc/graph_request.h"

// The parts of a request that ask for an order, or for the pairs within a distance.
namespace k2ga {

// Whether all else in the request goes with those. O(1).
[[nodiscard]] absl::Status CheckForm(const v1::SolveRequest& request);
[[nodiscard]] absl::Status CheckForm(const v1::EvaluateRequest& request);

// Nothing for 0.
[[nodiscard]] std::optional<int32_t> ReadDistance(uint32_t distance);

// Sets the problem's objective and its goal.
void ReadOrderGoal(const v1::OrderGoal& goal, v1::Objective objective, const Network& network,
                   Problem& problem);

// As GraphRequest::Resolve, but no node may come twice.
[[nodiscard]] absl::StatusOr<std::vector<NodeId>> ResolveOrder(const GraphRequest& graph,
                                                               const v1::NodeList& list,
                                                               const std::string& field,
                                                               Meter& meter);

}  // namespace k2ga

#pragma once

#include "k2ga/v1/solve.pb.h"
#include "server/rpc/graph_request.h"
#include "server/scheduling/instance.h"

namespace k2ga {

// The cost of each node of the network's searched graph, or Costs::kProtected. Empty if all cost 1.
[[nodiscard]] absl::StatusOr<std::vector<double>> ReadCosts(const v1::NodeCosts& of_nodes,
                                                            const v1::NodeList& protect,
                                                            const v1::EdgeRemoval& of_links,
                                                            const GraphRequest& graph,
                                                            const Instance& instance, Meter& meter);

}  // namespace k2ga

#pragma once

#include "k2ga/v1/solve.pb.h"
#include "server/rpc/graph_request.h"

// The parts of a request that make direction or capacity count.
namespace k2ga {

// What any request says of those.
struct WiredForm {
  const v1::Graph& graph;
  v1::Objective objective;
  const v1::Flow* flow;  // Null if it is unset.
  bool has_sources;
  bool has_chances;
  uint32_t distance;
};

// Whether they go with all else in the request. O(1).
[[nodiscard]] absl::Status CheckWiredForm(const WiredForm& form);
[[nodiscard]] absl::Status CheckWiredForm(const auto& request, bool has_chances,
                                          uint32_t distance) {
  return CheckWiredForm({request.graph(), request.objective(),
                         request.has_flow() ? &request.flow() : nullptr,
                         request.sources().ByteSizeLong() > 0, has_chances, distance});
}

// Gives a network that has its wiring, weights and sources its flow. The sources become supplies.
[[nodiscard]] absl::Status AddFlow(const v1::Flow& flow, const GraphRequest& graph,
                                   Network& network, Meter& meter);

}  // namespace k2ga

#pragma once

#include "k2ga/v1/service.pb.h"
#include "server/problem/chances.h"
#include "server/rpc/graph_request.h"

// The part of a request that makes links live by chance.
namespace k2ga {

[[nodiscard]] bool HasChances(const v1::SolveRequest& request);
[[nodiscard]] bool HasChances(const v1::EvaluateRequest& request);

// Whether the chances go with all else in the request. O(1).
[[nodiscard]] absl::Status CheckChances(const v1::SolveRequest& request);
[[nodiscard]] absl::Status CheckChances(const v1::EvaluateRequest& request);

// A request's chances, as it gives them.
struct GivenChances {
  double common = 1;
  const google::protobuf::RepeatedField<double>& own;  // If there are any, they hold.
  bool keep_parallel = false;
};

// One for each of `links`, which are of the network that `graph` has built. Parallel edges make
// one link, which is live if any of them is.
[[nodiscard]] absl::StatusOr<Chances> ReadChances(const GivenChances& given,
                                                  const GraphRequest& graph, const Network& network,
                                                  std::shared_ptr<const Links> links, Meter& meter);

// Refuses an outbreak whose first cases are among the nodes of `list`, which is `field`.
[[nodiscard]] absl::Status CheckFirstCasesStay(const v1::NodeList& sources,
                                               const v1::NodeList& list, const char* field,
                                               const GraphRequest& graph, Meter& meter);

}  // namespace k2ga

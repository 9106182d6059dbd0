#include "server/rpc/unary_jobs.h"

#include <algorithm>

#include "common/status_macros.h"
#include "server/graph/peeling.h"
#include "server/rpc/form_request.h"
#include "server/rpc/objective_request.h"
#include "server/rpc/require.h"
#include "server/rpc/responses.h"

namespace k2ga {
namespace {

template <typename Request>
absl::StatusOr<Footprint> FootprintOfGraphIn(const Request& request, const Limits& limits) {
  K2GA_ASSIGN_OR_RETURN(Footprint footprint, CheckGraphSize(request.graph(), limits));
  footprint.request_bytes = static_cast<int64_t>(request.ByteSizeLong());
  return footprint;
}

}  // namespace

absl::StatusOr<Footprint> CheckRequest(const v1::PredictCandidatesRequest& request,
                                       const Limits& limits, int workers) {
  K2GA_ASSIGN_OR_RETURN(Footprint footprint, FootprintOfGraphIn(request, limits));
  K2GA_RETURN_IF_ERROR(Require(!footprint.directed, "graph.directed", "set",
                               "unset for the model, which knows nothing of direction"));
  footprint.inferring_threads = workers;
  return footprint;
}

absl::StatusOr<Footprint> CheckRequest(const v1::EvaluateRequest& request, const Limits& limits,
                                       int workers) {
  K2GA_ASSIGN_OR_RETURN(Footprint footprint, FootprintOfGraphIn(request, limits));
  K2GA_RETURN_IF_ERROR(CheckForm(request));
  footprint.nested = request.has_order() || request.distance() > 0;
  footprint.sampled = HasChances(request);
  footprint.flows = request.has_flow();
  if (request.distance() > 0 || footprint.sampled) footprint.threads = workers;
  AllowForExpansion(request.has_weights() || request.has_sources(), request.has_removed_edges(),
                    footprint);
  return footprint;
}

absl::StatusOr<Footprint> CheckRequest(const v1::FindWeakPointsRequest& request,
                                       const Limits& limits, int workers) {
  K2GA_ASSIGN_OR_RETURN(Footprint footprint, FootprintOfGraphIn(request, limits));
  K2GA_RETURN_IF_ERROR(CheckWiredForm(request, /*has_chances=*/false, /*distance=*/0));
  // In a tree, every edge and nearly every node is listed.
  AllowForExpansion(/*weighted=*/true, /*links=*/true, footprint);
  footprint.flows = request.has_flow();
  footprint.threads = footprint.directed || footprint.flows ? workers : 1;
  return footprint;
}

absl::StatusOr<v1::PredictCandidatesResponse> Predict(
    const v1::PredictCandidatesRequest& request, const Limits& limits, const Model& model,
    Executor& executor, const std::function<void(Seconds)>& on_inference) {
  Meter meter(executor);
  K2GA_ASSIGN_OR_RETURN(GraphRequest given, GraphRequest::Read(request.graph(), limits, meter));
  K2GA_ASSIGN_OR_RETURN(const Network network, given.Build({}, {}, {}, meter));
  const NodeId n = network.graph.node_count();
  const auto at_most_n = [n](uint64_t count, NodeId fallback) {
    return count == 0 ? fallback : static_cast<NodeId>(std::min<uint64_t>(count, n));
  };

  const Clock::time_point start = Clock::now();
  K2GA_ASSIGN_OR_RETURN(const std::vector<float> scores,
                        model.Score(network.graph, at_most_n(request.k(), (n + 9) / 10), executor));
  on_inference(Clock::now() - start);

  std::vector<NodeId> ranked = HighestScored(scores, at_most_n(request.top(), n));
  std::ranges::sort(ranked, [&](NodeId a, NodeId b) {
    meter.Spend(1);
    return std::pair(-scores[a], a) < std::pair(-scores[b], b);
  });
  v1::PredictCandidatesResponse response;
  *response.mutable_nodes() = ToProto(network, ranked);
  for (const NodeId node : ranked) response.add_scores(scores[node]);
  response.set_model_version(model.version());
  *response.mutable_graph() = SizeToProto(network);
  return response;
}

}  // namespace k2ga

#include "server/rpc/unary_jobs.h"

#include <algorithm>

#include "common/status_macros.h"
#include "server/rpc/graph_request.h"
#include "server/rpc/responses.h"
#include "server/search/construction/greedy_removal.h"

namespace k2ga {

absl::StatusOr<v1::PredictCandidatesResponse> Predict(
    const v1::PredictCandidatesRequest& request, const Limits& limits, const Model& model,
    Executor& executor, const std::function<void(Seconds)>& on_inference) {
  Meter meter(executor);
  K2GA_ASSIGN_OR_RETURN(GraphRequest given, GraphRequest::Read(request.graph(), limits, meter));
  const Network network = given.Build({}, meter);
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
  *response.mutable_graph() = ToProto(network.graph);
  return response;
}

absl::StatusOr<v1::EvaluateResponse> Evaluate(const v1::EvaluateRequest& request,
                                              const Limits& limits, Executor& executor) {
  Meter meter(executor);
  K2GA_ASSIGN_OR_RETURN(GraphRequest given, GraphRequest::Read(request.graph(), limits, meter));
  K2GA_ASSIGN_OR_RETURN(const std::vector<NodeId> removed,
                        given.ResolveSet(request.removed(), "removed", meter));
  const Network network = given.Build({}, meter);
  v1::EvaluateResponse response;
  *response.mutable_before() = ToProto(Summarise(FindComponents(network.graph, {}, meter)));
  *response.mutable_after() = ToProto(Summarise(FindComponents(network.graph, removed, meter)));
  *response.mutable_graph() = ToProto(network.graph);
  response.set_removed_count(removed.size());
  return response;
}

}  // namespace k2ga

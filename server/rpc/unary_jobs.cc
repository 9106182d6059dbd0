#include "server/rpc/unary_jobs.h"

#include <algorithm>

#include "common/status_macros.h"
#include "server/graph/peeling.h"
#include "server/problem/weak_points.h"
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
  footprint.inferring_threads = workers;
  return footprint;
}

absl::StatusOr<Footprint> CheckRequest(const v1::EvaluateRequest& request, const Limits& limits,
                                       int workers) {
  K2GA_ASSIGN_OR_RETURN(Footprint footprint, FootprintOfGraphIn(request, limits));
  K2GA_RETURN_IF_ERROR(CheckForm(request));
  footprint.nested = request.has_order() || request.distance() > 0;
  footprint.sampled = HasChances(request);
  if (request.distance() > 0 || footprint.sampled) footprint.threads = workers;
  AllowForExpansion(request.has_weights() || request.has_sources(), request.has_removed_edges(),
                    footprint);
  return footprint;
}

absl::StatusOr<Footprint> CheckRequest(const v1::FindWeakPointsRequest& request,
                                       const Limits& limits) {
  K2GA_ASSIGN_OR_RETURN(Footprint footprint, FootprintOfGraphIn(request, limits));
  // In a tree, every edge and nearly every node is listed.
  AllowForExpansion(/*weighted=*/true, /*links=*/true, footprint);
  footprint.threads = 1;
  return footprint;
}

absl::StatusOr<v1::PredictCandidatesResponse> Predict(
    const v1::PredictCandidatesRequest& request, const Limits& limits, const Model& model,
    Executor& executor, const std::function<void(Seconds)>& on_inference) {
  Meter meter(executor);
  K2GA_ASSIGN_OR_RETURN(GraphRequest given, GraphRequest::Read(request.graph(), limits, meter));
  K2GA_ASSIGN_OR_RETURN(const Network network, given.Build({}, {}, "", meter));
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

absl::StatusOr<v1::FindWeakPointsResponse> ListWeakPoints(const v1::FindWeakPointsRequest& request,
                                                          const Limits& limits,
                                                          Executor& executor) {
  Meter meter(executor);
  K2GA_RETURN_IF_ERROR(CheckObjective(request.objective(), request.sources()));
  K2GA_RETURN_IF_ERROR(Require(request.objective() != v1::OBJECTIVE_PAIRS_WITHIN, "objective",
                               "the pairs within a distance", "another for weak points"));
  K2GA_RETURN_IF_ERROR(Require(request.objective() != v1::OBJECTIVE_OUTBREAK, "objective",
                               "an outbreak", "another for weak points"));
  K2GA_ASSIGN_OR_RETURN(GraphRequest given, GraphRequest::Read(request.graph(), limits, meter));
  K2GA_ASSIGN_OR_RETURN(Network network, given.Build({}, {}, "", meter));
  K2GA_RETURN_IF_ERROR(AddWeightsAndSources(request.has_weights() ? &request.weights() : nullptr,
                                            request.sources(), given, network, meter));
  network.Complete(meter);
  std::function<bool(Edge)> is_doubled = [](Edge /*edge*/) { return false; };
  if (request.keep_parallel()) {
    Links links(network.graph, meter);
    std::vector<int32_t> counts = given.Multiplicities(links, meter);
    is_doubled = [links = std::move(links), counts = std::move(counts)](Edge edge) {
      return counts[links.Find(edge).value_or(0)] > 1;
    };
  }
  const std::vector<WeakPoint> points =
      FindWeakPoints(network.graph, ReadStatistic(request.objective(), network), network.weights,
                     network.sources.value_or(std::vector<NodeId>()), is_doubled, meter);

  v1::FindWeakPointsResponse response;
  const size_t listed = request.top() == 0 ? points.size() : std::min(request.top(), points.size());
  for (const auto& [ends, harm, cut_off] : std::span(points).first(listed)) {
    meter.Spend(50);
    v1::WeakPoint& point = *response.add_points();
    const std::array both{ends.source, ends.target};
    *point.mutable_ends() = ToProto(network, std::span(both).first(ends.target == kNoNode ? 1 : 2));
    point.set_harm(static_cast<double>(harm));
    point.set_cut_off(cut_off);
  }
  response.set_node_count(std::ranges::count_if(
      points, [](const WeakPoint& point) { return point.ends.target == kNoNode; }));
  response.set_edge_count(points.size() - response.node_count());
  *response.mutable_graph() = ToProto(network.graph);
  *response.mutable_before() =
      ToProto(Summarise(network, ComponentsWithout(network, {}, meter), meter));
  return response;
}

}  // namespace k2ga

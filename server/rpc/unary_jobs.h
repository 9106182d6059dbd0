#pragma once

#include "k2ga/v1/service.pb.h"
#include "server/model/model.h"
#include "server/rpc/limits.h"
#include "server/scheduling/admission.h"

// The work behind the unary RPCs that take a graph.
namespace k2ga {

// These check what can be checked without walking the graph, and say what the call will hold.
[[nodiscard]] absl::StatusOr<Footprint> CheckRequest(const v1::PredictCandidatesRequest& request,
                                                     const Limits& limits, int workers);
[[nodiscard]] absl::StatusOr<Footprint> CheckRequest(const v1::EvaluateRequest& request,
                                                     const Limits& limits, int workers);
[[nodiscard]] absl::StatusOr<Footprint> CheckRequest(const v1::FindWeakPointsRequest& request,
                                                     const Limits& limits, int workers);

// The rest take a request that has passed its check, and throw Interrupted.

[[nodiscard]] absl::StatusOr<v1::PredictCandidatesResponse> Predict(
    const v1::PredictCandidatesRequest& request, const Limits& limits, const Model& model,
    Executor& executor, const std::function<void(Seconds)>& on_inference);

[[nodiscard]] absl::StatusOr<v1::EvaluateResponse> Evaluate(const v1::EvaluateRequest& request,
                                                            const Limits& limits,
                                                            Executor& executor);

[[nodiscard]] absl::StatusOr<v1::FindWeakPointsResponse> ListWeakPoints(
    const v1::FindWeakPointsRequest& request, const Limits& limits, Executor& executor);

}  // namespace k2ga

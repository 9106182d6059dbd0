#pragma once

#include "k2ga/v1/solve.pb.h"
#include "server/rpc/limits.h"
#include "server/scheduling/admission.h"
#include "server/scheduling/solve_pipeline.h"

namespace k2ga {

// Checks all of a request that can be checked without walking its graph, and gives its size.
// `workers` is the thread count for a request that names none.
[[nodiscard]] absl::StatusOr<Footprint> CheckSolveRequest(const v1::SolveRequest& request,
                                                          const Limits& limits, int workers);

// Checks the rest, and translates. The request must have passed CheckSolveRequest. O(n + m).
[[nodiscard]] absl::StatusOr<SolveSpec> ReadSolveRequest(const v1::SolveRequest& request,
                                                         const Limits& limits, Meter& meter);

}  // namespace k2ga

#pragma once

#include "client/cpp/client.h"

namespace k2ga {

// Makes one Solve call and passes every message on.
using SolveAttempt =
    std::function<absl::Status(const v1::SolveRequest&, const Client::SolveListener&)>;

// The resuming of Client::Solve, apart from gRPC.
[[nodiscard]] absl::StatusOr<v1::SolveResponse> SolveResuming(v1::SolveRequest request,
                                                              const SolveAttempt& attempt,
                                                              const Client::SolveListener& listener,
                                                              std::chrono::milliseconds patience,
                                                              const std::stop_token& stop);

}  // namespace k2ga

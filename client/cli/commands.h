#pragma once

#include "client/cli/session.h"

// One function for each command of `k2ga`.
namespace k2ga::cli {

[[nodiscard]] absl::Status Solve(Session& session);
[[nodiscard]] absl::Status Watch(Session& session);
[[nodiscard]] absl::Status Sweep(Session& session);
[[nodiscard]] absl::Status Predict(Session& session);
[[nodiscard]] absl::Status Evaluate(Session& session);
[[nodiscard]] absl::Status Info(Session& session);
[[nodiscard]] absl::Status Read(Session& session);
[[nodiscard]] absl::Status Render(Session& session);
[[nodiscard]] absl::Status List(Session& session);
[[nodiscard]] absl::Status Stop(Session& session);
[[nodiscard]] absl::Status Health(Session& session);
[[nodiscard]] absl::Status Dashboard(Session& session);

}  // namespace k2ga::cli

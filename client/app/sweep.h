#pragma once

#include <set>
#include <span>
#include <string_view>

#include "client/cpp/client.h"

// The objective over a range of budgets.
namespace k2ga::app {

struct SweepPoint {
  double budget;
  v1::SolveResponse message;  // With the result.
};

// "1,5,10", "FROM:TO:STEP", "FROM:TO" in ten steps, or "TO" alone, from zero.
[[nodiscard]] absl::StatusOr<std::set<double>> ParseBudgets(const std::string& text,
                                                            const v1::SolveRequest& request);

// Solves for each budget, starting from the answer before it, and passes each point to `on_point`.
// `listener` hears the solves' other messages. A request to `stop` drops the solve under way.
[[nodiscard]] absl::Status RunSweep(const Client& client, v1::SolveRequest request,
                                    const std::set<double>& budgets,
                                    const std::function<void(SweepPoint)>& on_point,
                                    const Client::SolveListener& listener,
                                    const std::stop_token& stop);

[[nodiscard]] std::string SweepCsvHeader(bool of_edges, bool with_errors);
[[nodiscard]] std::string ToCsvRow(const SweepPoint& point);

// There must be a point.
[[nodiscard]] std::string ToSvg(std::span<const SweepPoint> points);

}  // namespace k2ga::app

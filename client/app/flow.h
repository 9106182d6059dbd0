#pragma once

#include "client/app/solve_settings.h"

// From --flow, --supplies, --capacities and --reactances to the flow of a request.
namespace k2ga::app {

// Whether they are given only with the objective that takes them.
[[nodiscard]] absl::Status CheckFlowFlags(const SolveSettings& settings);

// Where the settings name no demands, supplies, capacities, reactances or model, takes them from
// the graph, and notes what it took.
[[nodiscard]] absl::Status CompleteFlow(const formats::ParsedGraph& graph, SolveSettings& settings);

// For settings that have been completed.
[[nodiscard]] absl::StatusOr<v1::Flow> FlowOf(const formats::ParsedGraph& graph,
                                              const SolveSettings& settings);

}  // namespace k2ga::app

#pragma once

#include "client/app/solve_settings.h"
#include "k2ga/v1/service.pb.h"

// What a request takes for granted, as sentences.
namespace k2ga::app {

[[nodiscard]] std::vector<std::string> AssumptionsOf(const v1::SolveRequest& request,
                                                     const formats::ParsedGraph& graph,
                                                     const SolveSettings& settings);
// Of a count, which has no costs.
[[nodiscard]] std::vector<std::string> AssumptionsOf(const v1::NodeWeights& weights,
                                                     const formats::ParsedGraph& graph,
                                                     const SolveSettings& settings);

}  // namespace k2ga::app

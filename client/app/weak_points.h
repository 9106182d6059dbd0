#pragma once

#include "client/app/json.h"
#include "client/app/report/names.h"
#include "client/app/solve_settings.h"
#include "k2ga/v1/service.pb.h"

namespace k2ga::app {

// The request for `k2ga info --weak-points`.
[[nodiscard]] absl::StatusOr<v1::FindWeakPointsRequest> MakeWeakPointsRequest(
    const formats::ParsedGraph& graph, const SolveSettings& settings);

// For people.
[[nodiscard]] std::string NameOf(const v1::WeakPoint& point, const Names& names);

// Each with `node` or `edge`, `harm` and `cut_off`, and `edge_ids` where the file names its links.
[[nodiscard]] Json WeakPointsAsJson(const v1::FindWeakPointsResponse& response, const Names& names,
                                    size_t most);
[[nodiscard]] std::string WeakPointsAsCsv(const v1::FindWeakPointsResponse& response,
                                          const Names& names);

}  // namespace k2ga::app

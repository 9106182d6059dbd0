#pragma once

#include <span>

#include "client/app/json.h"
#include "client/app/solve_settings.h"
#include "k2ga/v1/solve.pb.h"

namespace k2ga::app {

// What `k2ga read --json` prints, without its line end. The request has the costs, weights and
// lists.
[[nodiscard]] std::string GraphAsJson(const formats::ParsedGraph& graph,
                                      const v1::SolveRequest& request,
                                      const SolveSettings& settings);

// Gives a graph what the key `details` of that holds: the attributes that a report shows, the ids
// of the links, and a utility's terms. The ids are worked out if they are not there. Throws if it
// is malformed.
void AddDetails(const Json& details, formats::ParsedGraph& graph);

}  // namespace k2ga::app

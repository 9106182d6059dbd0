#pragma once

#include <span>

#include "client/formats/parsed_graph.h"
#include "k2ga/v1/solve.pb.h"

namespace k2ga::app {

// What `k2ga read --json` prints, without its line end. The request has the costs and weights.
[[nodiscard]] std::string GraphAsJson(const formats::ParsedGraph& graph,
                                      const v1::SolveRequest& request);

}  // namespace k2ga::app

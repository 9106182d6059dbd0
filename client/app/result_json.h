#pragma once

#include "client/app/json.h"
#include "client/app/report/names.h"
#include "client/formats/writers/lists.h"

namespace k2ga::app {

// Its nodes or edges by name, with the ids of the links.
[[nodiscard]] std::vector<formats::Removed> RemovedBy(const v1::Solution& solution,
                                                      const Names& names);

// One line of `k2ga solve --json`, for a solution or a result.
[[nodiscard]] Json ToJsonLine(const v1::SolveResponse& message, const Names& names);

[[nodiscard]] Json SheddingAsJson(const v1::Shedding& shedding, const Names& names);

}  // namespace k2ga::app

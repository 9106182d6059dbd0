#pragma once

#include <absl/status/status.h>

#include "server/search/problem/problem.h"

namespace k2ga {

// What is left when everything that may be removed is.
[[nodiscard]] Components LeftWithoutAll(const Graph& graph, const Problem& problem, Meter& meter);

// An objective, in the graph's units, that no budget can beat. For connected pairs and supply,
// removing everything reaches it.
[[nodiscard]] Value BestPossible(const Graph& graph, const Problem& problem, Meter& meter);

// The result of BestPossible in the caller's numbers.
[[nodiscard]] Amount FigureOfBestPossible(const Graph& graph, const Problem& problem, Value units,
                                          Meter& meter);

enum class Verdict : uint8_t { kCertain, kSoFar };

// The error for a target that nothing better than `best` was found for.
[[nodiscard]] absl::Status OutOfReach(const Graph& graph, const Problem& problem, Verdict verdict,
                                      Amount best);

}  // namespace k2ga

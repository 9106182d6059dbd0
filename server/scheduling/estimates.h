#pragma once

#include "server/scheduling/solve.h"

namespace k2ga {

// For an instance with chances: counts the report's solution, and what it is compared with, on
// samples that the search never saw. An estimated solution gets its figures and impacts from those.
void CountOnFreshSamples(const Instance& instance, Recount::Effort effort, Executor& executor,
                         Report& report);

// Says so if there were too few samples to trust, or if they put the figure above `target`.
void AddNotesOnEstimates(std::optional<Amount> target, Report& report);

}  // namespace k2ga

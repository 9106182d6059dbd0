#pragma once

#include "server/scheduling/solve.h"

namespace k2ga {

// The time to set aside for CountOnFreshSamples, of the `allowed` that a solve has.
[[nodiscard]] Seconds RecountTime(const Instance& instance, Seconds allowed);
// The effort to give it, if it has that `time` and should end at `deadline`.
[[nodiscard]] Recount::Effort RecountEffort(const Sampling& sampling, Seconds allowed, Seconds time,
                                            Deadline deadline);

// Gives the curve of an estimated objective the figures of other samples.
void RecountCurve(const Problem& problem, const Recount& recount, std::span<const NodeId> order,
                  Curve& curve);

// For an instance with chances: counts the report's solution, and what it is compared with, on
// samples that the search never saw. An estimated solution gets its figures and impacts from those.
void CountOnFreshSamples(const Instance& instance, Recount::Effort effort, Executor& executor,
                         Report& report);

// Says so if the time was too short for that, or if the samples put the figure above `target`.
void AddNotesOnEstimates(std::optional<Amount> target, Report& report);

// Counts the report's alternatives on fresh samples, and gives the effort that is left.
[[nodiscard]] Recount::Effort RecountAlternatives(const Instance& instance, Recount::Effort effort,
                                                  Executor& executor, Report& report);

}  // namespace k2ga

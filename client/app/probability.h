#pragma once

#include "client/app/solve_settings.h"
#include "k2ga/v1/service.pb.h"

// From --probability to the fields of a request.
namespace k2ga::app {

// Whether it names an attribute of the edges, and is no number.
[[nodiscard]] bool NamesAttribute(const std::string& probability);
// Takes back the reader's note that the edges' weights are ignored, if they are the chances.
void NoteUseOfWeights(const std::string& probability, formats::ParsedGraph& graph);

// Whether it is given where the objective needs it, and only where that takes it.
[[nodiscard]] absl::Status CheckProbability(const SolveSettings& settings, v1::Objective objective);

// These set nothing if it is not given. An evaluation takes several, with commas between.
[[nodiscard]] absl::Status AddProbability(const formats::ParsedGraph& graph,
                                          const SolveSettings& settings, v1::SolveRequest& request);
[[nodiscard]] absl::Status AddProbability(const formats::ParsedGraph& graph,
                                          const SolveSettings& settings,
                                          v1::EvaluateRequest& request);

}  // namespace k2ga::app

#include "client/app/probability.h"

#include <absl/strings/str_split.h>

#include "client/formats/nodes/edge_chances.h"
#include "client/formats/text.h"
#include "common/status_macros.h"

namespace k2ga::app {
namespace {

bool IsWholeNumber(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

absl::StatusOr<std::vector<double>> ParseChances(const std::string& text) try {
  const std::vector<std::string> parts = absl::StrSplit(text, ',');
  std::vector<double> chances;
  for (size_t i = 0; i < parts.size(); ++i) {
    if (i + 1 < parts.size() && IsWholeNumber(parts[i]) &&
        IsWholeNumber(parts[i + 1].substr(0, parts[i + 1].find('%')))) {
      return absl::InvalidArgumentError(
          "--probability is " + formats::Quote(text) +
          ", where a comma may be a decimal one or part two chances; write each with a point or "
          "its own % sign, such as 0.15 or 5%,10%");
    }
    chances.push_back(formats::ParseChance(formats::Trim(parts[i]), "--probability"));
  }
  return chances;
} catch (const formats::FormatError& error) {
  return absl::InvalidArgumentError(error.what());
}

// Sets what the two kinds of request share, and gives the numbers that are still to be set.
template <typename Request>
absl::StatusOr<std::vector<double>> AddAllButNumbers(const formats::ParsedGraph& graph,
                                                     const std::string& text, Request& request) {
  if (text.empty()) return std::vector<double>();
  request.set_keep_parallel(graph.keeps_parallel);
  if (!NamesAttribute(text)) return ParseChances(text);
  // An empty list would say that there are no chances.
  if (graph.edges.empty()) return std::vector<double>{0};
  K2GA_ASSIGN_OR_RETURN(const std::vector<double> own, formats::ChancesFromAttribute(text, graph));
  request.mutable_edge_probabilities()->Assign(own.begin(), own.end());
  return std::vector<double>();
}

}  // namespace

bool NamesAttribute(const std::string& probability) {
  return probability.find_first_not_of("0123456789.,%+- ") != std::string::npos &&
         !formats::ToNumber(probability.substr(0, probability.find_first_of(",%")));
}

void NoteUseOfWeights(const std::string& probability, formats::ParsedGraph& graph) {
  if (formats::Lower(probability) == "weight") std::erase(graph.notes, "weights ignored");
}

absl::Status CheckProbability(const SolveSettings& settings, v1::Objective objective) {
  if (settings.probability.empty()) {
    if (objective != v1::OBJECTIVE_OUTBREAK) return absl::OkStatus();
    return absl::InvalidArgumentError(
        "--objective outbreak needs --probability: the chance that a contact passes the infection, "
        "such as 0.15, or an attribute of the edges");
  }
  if (objective == v1::OBJECTIVE_OUTBREAK || objective == v1::OBJECTIVE_PAIRS ||
      objective == v1::OBJECTIVE_SUPPLIED)
    return absl::OkStatus();
  return absl::InvalidArgumentError(
      "--probability goes with --objective outbreak, pairs or supplied only");
}

absl::Status AddProbability(const formats::ParsedGraph& graph, const SolveSettings& settings,
                            v1::SolveRequest& request) {
  K2GA_ASSIGN_OR_RETURN(const std::vector<double> chances,
                        AddAllButNumbers(graph, settings.probability, request));
  if (chances.size() > 1) {
    return absl::InvalidArgumentError(
        "--probability lists several chances; a search takes one, and evaluate shows how its "
        "answer fares at others");
  }
  if (!chances.empty()) request.set_probability(chances[0]);
  return absl::OkStatus();
}

absl::Status AddProbability(const formats::ParsedGraph& graph, const SolveSettings& settings,
                            v1::EvaluateRequest& request) {
  K2GA_ASSIGN_OR_RETURN(const std::vector<double> chances,
                        AddAllButNumbers(graph, settings.probability, request));
  request.mutable_probabilities()->Assign(chances.begin(), chances.end());
  return absl::OkStatus();
}

}  // namespace k2ga::app

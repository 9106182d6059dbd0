#pragma once

#include <absl/status/statusor.h>

#include "client/formats/nodes/own_supply.h"
#include "k2ga/v1/solve.pb.h"

namespace k2ga::app {

// A solve as a person describes it, on the command line or in the dashboard's form. The fields are
// spelled as the flags of the same names are.
struct SolveSettings {
  std::string k;
  std::string target;
  bool fewest_nodes = false;
  bool order = false;
  bool remove_edges = false;
  std::string until;
  std::string objective;  // By default pairs, or for an order the largest component.
  uint32_t distance = 0;
  std::string probability;
  formats::InputFile protect;
  formats::InputFile already_removed;
  formats::InputFile already_removed_edges;
  formats::InputFile sources;
  formats::InputFile costs;
  formats::InputFile weights;
  // Each a column of its file; or without that file, an attribute.
  std::string cost_column;
  std::string weight_column;
  std::string flow;
  // Each a file; or if it is `typed`, an attribute, or for the links one number for all.
  formats::InputFile supplies;
  formats::InputFile capacities;
  formats::InputFile reactances;
  std::string node_column;  // As in ReadOptions.
  formats::InputFile start;
  std::string time_limit = "10s";
  std::string no_improvement;
  std::string gap;
  bool prove = false;
  uint64_t work_limit = 0;
  std::string algorithm = "auto";
  std::string init = "model";
  uint64_t seed = 0;
  uint32_t threads = 0;
  uint32_t alternatives = 0;
  uint64_t model_version = 0;
  v1::PaperParameters paper;
  std::string label;    // For watchers.
  std::string command;  // For the report.
  // Set by TakeWhatTheFileKnows.
  std::optional<formats::OwnSupply> own_supply;
  std::vector<std::string> flow_notes;  // Sentences.
};

// What watchers are to call a graph from these files: a name, without its folder.
[[nodiscard]] std::string LabelOf(std::span<const std::string> paths);

// Whether the question is about supply and names no sources, so that the file is to give them.
[[nodiscard]] bool AsksForOwnSupply(const SolveSettings& settings);
[[nodiscard]] bool AsksForFlow(const SolveSettings& settings);
// Sets what those two call for.
void AdaptReading(const SolveSettings& settings, formats::ReadOptions& reading);

// Takes the sources from a utility's file in the first case, and its demand unless weights are
// given. For a flow, it takes whatever the settings do not give.
[[nodiscard]] absl::Status TakeWhatTheFileKnows(const formats::ParsedGraph& graph,
                                                SolveSettings& settings);

// With `labels`, the names and positions go along for watchers to see, unless there are very many.
[[nodiscard]] v1::Graph ToProto(const formats::ParsedGraph& graph, bool labels);

[[nodiscard]] absl::StatusOr<v1::Objective> ParseObjective(const SolveSettings& settings);

[[nodiscard]] absl::StatusOr<v1::OrderGoal> ParseOrderGoal(const SolveSettings& settings);

// All of a request but its budget, which SetBudget adds unless it asks for the fewest nodes.
[[nodiscard]] absl::StatusOr<v1::SolveRequest> MakeRequest(const formats::ParsedGraph& graph,
                                                           const SolveSettings& settings);

// A whole request, for an order or with the budget in `settings.k`.
[[nodiscard]] absl::StatusOr<v1::SolveRequest> MakeSolveRequest(const formats::ParsedGraph& graph,
                                                                const SolveSettings& settings);

// "12", or "5%" of the request's nodes or edges, rounded down. With costs, any amount or a share of
// the total.
[[nodiscard]] absl::StatusOr<double> ParseBudget(const std::string& text,
                                                 const v1::SolveRequest& request);
[[nodiscard]] bool HasCosts(const v1::SolveRequest& request);
void SetBudget(double budget, v1::SolveRequest& request);

}  // namespace k2ga::app

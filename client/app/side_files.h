#pragma once

#include <optional>

#include "client/app/flow.h"
#include "client/app/solve_settings.h"
#include "client/formats/nodes/edge_files.h"
#include "client/formats/text.h"
#include "common/status_macros.h"

namespace k2ga::app {

// From the files and attributes that the settings name to the fields of a request. Where they name
// none, nothing is set.

[[nodiscard]] absl::Status AddNodes(const formats::InputFile& file,
                                    const formats::ParsedGraph& graph, v1::NodeList& list);
[[nodiscard]] absl::Status AddOrder(const formats::InputFile& file,
                                    const formats::ParsedGraph& graph, v1::NodeList& list);
[[nodiscard]] absl::StatusOr<std::optional<v1::NodeCosts>> CostsOf(
    const formats::ParsedGraph& graph, const SolveSettings& settings);
[[nodiscard]] absl::Status AddEdges(const formats::InputFile& file,
                                    const formats::ParsedGraph& graph, v1::EdgeList& list,
                                    formats::EdgeListUse use = formats::EdgeListUse::kRemoval);
[[nodiscard]] absl::StatusOr<std::optional<v1::EdgeCosts>> EdgeCostsOf(
    const formats::ParsedGraph& graph, const SolveSettings& settings);
[[nodiscard]] absl::StatusOr<std::optional<v1::NodeWeights>> WeightsOf(
    const formats::ParsedGraph& graph, const SolveSettings& settings);

// The weights, the sources and the flow, for any request that has those.
template <typename Request>
[[nodiscard]] absl::Status AddWeightsAndSources(const formats::ParsedGraph& graph,
                                                const SolveSettings& settings, Request& request) {
  K2GA_ASSIGN_OR_RETURN(std::optional<v1::NodeWeights> weights, WeightsOf(graph, settings));
  if (weights) *request.mutable_weights() = *std::move(weights);
  if (AsksForFlow(settings)) {
    K2GA_ASSIGN_OR_RETURN(*request.mutable_flow(), FlowOf(graph, settings));
  }
  if (const auto& own = settings.own_supply; own && !own->sources.empty())
    request.mutable_sources()->mutable_indices()->Assign(own->sources.begin(), own->sources.end());
  if (settings.sources.name.empty()) return absl::OkStatus();
  K2GA_RETURN_IF_ERROR(AddNodes(settings.sources, graph, *request.mutable_sources()));
  if (request.sources().indices_size() > 0) return absl::OkStatus();
  return absl::InvalidArgumentError("--sources " + formats::Printable(settings.sources.name) +
                                    " names no node");
}

// All of them.
[[nodiscard]] absl::Status AddSideFiles(const formats::ParsedGraph& graph,
                                        const SolveSettings& settings, v1::SolveRequest& request);

// Refuses a list of edges that was given as --already-removed.
[[nodiscard]] absl::Status CheckAlreadyRemoved(const formats::ParsedGraph& graph,
                                               const SolveSettings& settings);

// For a solve or an evaluation.
template <typename Request>
[[nodiscard]] absl::Status AddWhatIsGone(const formats::ParsedGraph& graph,
                                         const SolveSettings& settings, Request& request) {
  K2GA_RETURN_IF_ERROR(CheckAlreadyRemoved(graph, settings));
  if (!settings.already_removed.name.empty())
    K2GA_RETURN_IF_ERROR(
        AddNodes(settings.already_removed, graph, *request.mutable_already_removed()));
  if (settings.already_removed_edges.name.empty()) return absl::OkStatus();
  return AddEdges(settings.already_removed_edges, graph, *request.mutable_already_removed_edges());
}

}  // namespace k2ga::app

#include "client/app/assumptions.h"

#include <absl/strings/str_format.h>

#include "client/formats/text.h"

namespace k2ga::app {
namespace {

void AddRepeats(const formats::ParsedGraph& graph, std::vector<std::string>& lines) {
  if (graph.keeps_parallel || graph.repeats == 0) return;
  if (graph.utility) {
    lines.push_back("warning: Parallel " + graph.utility->link +
                    "s count as one link; --keep-parallel counts each.");
    return;
  }
  // A street map lists a two-way street in both directions, and a one-way street once.
  if (graph.graph_attributes.contains("crs") && !graph.directed) {
    lines.emplace_back(
        "Edges between the same two nodes count as one; --directed keeps the directions apart.");
    return;
  }
  lines.emplace_back(
      "A repeated edge counts once; if those are parallel edges, use --keep-parallel.");
}

}  // namespace

std::vector<std::string> AssumptionsOf(const v1::NodeWeights& weights,
                                       const formats::ParsedGraph& graph,
                                       const SolveSettings& settings) {
  std::vector<std::string> lines = settings.flow_notes;
  if (AsksForFlow(settings) && weights.weights().empty())
    lines.emplace_back("Each node has a demand of 1; --weights gives others.");
  if (const int64_t idle = std::ranges::count(weights.weights(), 0.0);
      AsksForFlow(settings) && !graph.utility && idle > 0)
    lines.push_back("Without a demand, so drawing nothing: " + formats::Counted(idle, "node") +
                    ".");
  if (!settings.probability.empty() && settings.objective.empty()) {
    lines.emplace_back(
        "Counting connected pairs over links that may fail; for an infection, use --objective "
        "outbreak.");
  }
  if (const int64_t others = std::ssize(graph.names) - weights.weights_size();
      weights.weights().empty()) {
    if (graph.utility && settings.objective == "supplied")
      lines.push_back("Each node weighs 1; --weights " + graph.utility->demand +
                      " counts the demand.");
  } else if (others > 0) {
    lines.push_back("Without a weight, so weighing 1: " + formats::Counted(others, "node") + ".");
  }
  if (!settings.probability.empty()) AddRepeats(graph, lines);
  return lines;
}

std::vector<std::string> AssumptionsOf(const v1::SolveRequest& request,
                                       const formats::ParsedGraph& graph,
                                       const SolveSettings& settings) {
  std::vector<std::string> lines = AssumptionsOf(request.weights(), graph, settings);
  const bool edges = request.has_remove_edges();
  const int64_t priced = request.costs().costs_size() + request.remove_edges().costs().costs_size();
  const int64_t others = (edges ? std::ssize(graph.edges) : std::ssize(graph.names)) - priced;
  if (priced > 0 && others > 0 && !(edges && graph.keeps_parallel && !graph.separate_links)) {
    lines.push_back(absl::StrFormat(
        "%s, so costing 1: %s.",
        settings.costs.name.empty() ? "Without that attribute" : "Not in the cost file",
        formats::Counted(others, edges ? "edge" : "node")));
  }
  if (edges && settings.probability.empty()) AddRepeats(graph, lines);
  const auto& gone = request.already_removed().indices();
  const auto names_a_link = [&](uint32_t node) {
    return std::ranges::count(graph.link_ids, graph.names[node], &formats::LinkId::id) > 0;
  };
  if (edges && !gone.empty() && names_a_link(gone[0])) {
    lines.push_back("warning: --already-removed takes nodes, though a link is called " +
                    formats::Quote(graph.names[gone[0]]) +
                    " too; for links use --already-removed-edges.");
  }
  return lines;
}

}  // namespace k2ga::app

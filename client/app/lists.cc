#include "client/app/lists.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "client/cpp/objectives.h"
#include "client/formats/text.h"

namespace k2ga::app {
namespace {

std::string Spell(const std::string& name, std::string_view prefix, char separator) {
  std::string words = formats::Lower(name.substr(std::min(prefix.size(), name.size())));
  std::ranges::replace(words, '_', separator);
  return words;
}

}  // namespace

std::vector<uint32_t> IndicesOf(const v1::NodeList& nodes, const formats::ParsedGraph& graph) {
  std::vector<uint32_t> indices(nodes.indices().begin(), nodes.indices().end());
  if (!indices.empty() || nodes.names().empty()) return indices;
  absl::flat_hash_map<std::string_view, uint32_t> by_name;
  for (const std::string& name : graph.names) by_name.emplace(name, by_name.size());
  for (const std::string& name : nodes.names()) indices.push_back(by_name[name]);
  return indices;
}

std::vector<formats::ParsedEdge> EdgesOf(const v1::EdgeList& edges,
                                         const formats::ParsedGraph& graph) {
  const std::vector<uint32_t> sources = IndicesOf(edges.sources(), graph);
  const std::vector<uint32_t> targets = IndicesOf(edges.targets(), graph);
  std::vector<formats::ParsedEdge> pairs;
  for (size_t i = 0; i < sources.size(); ++i) pairs.push_back({sources[i], targets.at(i)});
  for (int i = 0; i < edges.positions_size(); ++i) pairs.at(i).position = edges.positions(i);
  return pairs;
}

double ToSeconds(const google::protobuf::Duration& duration) {
  constexpr double kMicro = 1e6;
  return std::round(static_cast<double>(duration.seconds()) * kMicro + duration.nanos() / 1e3) /
         kMicro;
}

std::string NameOf(v1::StopReason reason) {
  return Spell(v1::StopReason_Name(reason), "STOP_REASON_", ' ');
}

std::string NameOf(v1::Objective objective) {
  return Spell(v1::Objective_Name(std::max(objective, v1::OBJECTIVE_PAIRS)), "OBJECTIVE_", '-');
}

std::string NameOf(v1::Algorithm algorithm) {
  return Spell(v1::Algorithm_Name(algorithm), "ALGORITHM_", '-');
}

std::string Title(v1::Objective objective) { return TraitsOf(objective).title; }

std::vector<std::string> NamesOf(const v1::NodeList& nodes, const formats::ParsedGraph* graph) {
  std::vector<std::string> names(nodes.names().begin(), nodes.names().end());
  if (!names.empty()) return names;
  for (const uint32_t index : nodes.indices()) {
    names.push_back(graph != nullptr ? graph->names.at(index) : std::to_string(index));
  }
  return names;
}

int64_t CountOf(const v1::Solution& solution) {
  const v1::NodeList& list = solution.has_edges() ? solution.edges().sources() : solution.nodes();
  return std::max(list.indices_size(), list.names_size());
}

std::vector<long double> ImpactsOf(const v1::Result& result) {
  std::vector<long double> impacts;
  for (int i = 0; i < result.impacts_size(); ++i) {
    impacts.push_back(FigureOf(result.impacts(i), i < result.weighted_impacts_size()
                                                      ? std::optional(result.weighted_impacts(i))
                                                      : std::nullopt));
  }
  return impacts;
}

long double InitialObjectiveOf(const v1::Result& result) {
  return FigureOf(result.initial_objective(),
                  result.has_weighted_initial_objective()
                      ? std::optional(result.weighted_initial_objective())
                      : std::nullopt);
}

long double LossOf(v1::Objective objective, long double initial, long double figure) {
  return TraitsOf(objective).maximised ? figure - initial : initial - figure;
}

}  // namespace k2ga::app

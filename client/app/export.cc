#include "client/app/export.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <filesystem>

#include "client/app/json.h"
#include "client/cpp/objectives.h"
#include "client/formats/text.h"
#include "client/formats/writers.h"

namespace k2ga::app {
namespace {

std::string Spell(const std::string& name, std::string_view prefix, char separator) {
  std::string words = formats::Lower(name.substr(std::min(prefix.size(), name.size())));
  std::ranges::replace(words, '_', separator);
  return words;
}

void AddResult(const v1::Result& result, Json& line) {
  line["stop_reason"] = NameOf(result.stop_reason());
  line["objective_kind"] = NameOf(result.objective());
  line["seed"] = result.seed();
  line["notes"] = ToJsonArray(result.notes());
  // A result that the client made from its last answer has no more.
  if (!result.has_after()) return;
  line["initial_objective"] = result.initial_objective();
  line["impacts"] = ToJsonArray(result.impacts());
  AddConnectivity(result.after(), line);
  line["algorithm"] = Spell(v1::Algorithm_Name(result.algorithm()), "ALGORITHM_", '-');
  line["model_version"] = result.model_version();
  line["threads"] = result.threads();
  line["work"] = result.work();
  line["operators"] = Json::array();
  for (const v1::OperatorStatistics& counted : result.operators()) {
    line["operators"].push_back({{"name", counted.name()},
                                 {"calls", counted.calls()},
                                 {"work", counted.work()},
                                 {"improvements", counted.improvements()},
                                 {"gain", counted.gain()}});
  }
  if (result.has_first_population_objective()) {
    line["first_population_objective"] = result.first_population_objective();
  }
}

std::vector<uint32_t> IndicesOf(const v1::NodeList& nodes, const formats::ParsedGraph& graph) {
  std::vector<uint32_t> indices(nodes.indices().begin(), nodes.indices().end());
  if (!indices.empty()) return indices;
  absl::flat_hash_map<std::string_view, uint32_t> by_name;
  for (const std::string& name : graph.names) by_name.emplace(name, by_name.size());
  for (const std::string& name : nodes.names()) indices.push_back(by_name[name]);
  return indices;
}

}  // namespace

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

std::string Title(v1::Objective objective) { return TraitsOf(objective).title; }

std::vector<std::string> NamesOf(const v1::NodeList& nodes, const formats::ParsedGraph* graph) {
  std::vector<std::string> names(nodes.names().begin(), nodes.names().end());
  if (!names.empty()) return names;
  for (const uint32_t index : nodes.indices()) {
    names.push_back(graph != nullptr ? graph->names.at(index) : std::to_string(index));
  }
  return names;
}

std::string ToJsonLine(const v1::SolveResponse& message, const formats::ParsedGraph* graph) {
  const v1::Solution& solution =
      message.has_result() ? message.result().solution() : message.solution();
  Json line{{"objective", solution.objective()}, {"nodes", NamesOf(solution.nodes(), graph)},
            {"cost", solution.cost()},           {"elapsed_seconds", ToSeconds(message.elapsed())},
            {"final", message.has_result()},     {"solve_id", message.solve_id()}};
  if (message.has_result()) AddResult(message.result(), line);
  return Dump(line);
}

absl::StatusOr<std::string> Export(const v1::SolveResponse& message,
                                   const formats::ParsedGraph* graph,
                                   const std::vector<uint32_t>& gone,
                                   const std::string& file_name) {
  const v1::Result& result = message.result();
  const std::string extension =
      formats::Lower(std::filesystem::path(file_name).extension().string());
  if (extension == ".json") return ToJsonLine(message, graph) + '\n';
  if (extension == ".graphml") {
    if (graph == nullptr)
      return absl::FailedPreconditionError("GraphML needs the graph, which is too large to fetch");
    return formats::WriteGraphMl(
        *graph, IndicesOf(result.solution().nodes(), *graph),
        {result.impacts().data(), static_cast<size_t>(result.impacts_size())}, gone);
  }
  std::vector<formats::RemovedNode> nodes;
  for (std::string& name : NamesOf(result.solution().nodes(), graph))
    nodes.push_back({std::move(name)});
  for (int i = 0; i < result.impacts_size(); ++i) nodes.at(i).impact = result.impacts(i);
  return extension == ".csv" ? formats::WriteNodeCsv(nodes) : formats::WriteNodeList(nodes);
}

}  // namespace k2ga::app

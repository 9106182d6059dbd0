#include "client/app/graph_json.h"

#include "client/app/json.h"

namespace k2ga::app {

std::string GraphAsJson(const formats::ParsedGraph& graph, const v1::SolveRequest& request) {
  Json object{{"nodes", graph.names},   {"sources", Json::array()}, {"targets", Json::array()},
              {"costs", Json::array()}, {"columns", Json::array()}, {"format", graph.format},
              {"notes", graph.notes}};
  Json& sources = object["sources"];
  Json& targets = object["targets"];
  for (const auto [source, target] : graph.edges) {
    sources.push_back(source);
    targets.push_back(target);
  }
  const auto add = [&](const char* key, const auto& amounts, const auto&... lists) {
    Json& rows = object[key] = Json::array();
    for (int i = 0; i < amounts.size(); ++i)
      rows.push_back(Json::array({lists.indices(i)..., amounts[i]}));
  };
  const v1::EdgeCosts& of_edges = request.remove_edges().costs();
  add("costs", request.costs().costs(), request.costs().nodes());
  add("weights", request.weights().weights(), request.weights().nodes());
  add("edge_costs", of_edges.costs(), of_edges.edges().sources(), of_edges.edges().targets());
  object["edge_probabilities"] = ToJsonArray(request.edge_probabilities());
  object["keeps_parallel"] = graph.keeps_parallel;
  object["self_loops_dropped"] = graph.loops;
  object["repeats_dropped"] = graph.repeats;
  for (const size_t column : graph.columns) object["columns"].push_back(column + 1);
  return Dump(object);
}

}  // namespace k2ga::app

#include "client/app/graph_json.h"

#include "client/app/json.h"

namespace k2ga::app {

std::string GraphAsJson(const formats::ParsedGraph& graph,
                        std::span<const formats::NodeCost> costs) {
  Json object{{"nodes", graph.names},   {"sources", Json::array()}, {"targets", Json::array()},
              {"costs", Json::array()}, {"columns", Json::array()}, {"format", graph.format},
              {"notes", graph.notes}};
  Json& sources = object["sources"];
  Json& targets = object["targets"];
  for (const auto [source, target] : graph.edges) {
    sources.push_back(source);
    targets.push_back(target);
  }
  for (const auto [node, cost] : costs) object["costs"].push_back(Json::array({node, cost}));
  for (const size_t column : graph.columns) object["columns"].push_back(column + 1);
  return Dump(object);
}

}  // namespace k2ga::app

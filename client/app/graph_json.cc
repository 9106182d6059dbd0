#include "client/app/graph_json.h"

#include <absl/strings/escaping.h>

#include "client/app/report/names.h"
#include "client/formats/nodes/positions.h"
#include "client/formats/nodes/shapes.h"

namespace k2ga::app {
namespace {

// Each attribute as rows of an owner and a text.
Json TableAsJson(const formats::AttributeTable& table, bool (*is_wanted)(std::string_view)) {
  Json object = Json::object();
  for (const auto& [name, values] : table) {
    if (!is_wanted(name)) continue;
    Json& rows = object[name] = Json::array();
    for (const auto& [owner, text] : values) rows.push_back(Json::array({owner, text}));
  }
  return object;
}

uint32_t OwnerIn(const Json& number, size_t owners) {
  if (number.get<size_t>() >= owners) throw std::out_of_range("no such node or edge");
  return number.get<uint32_t>();
}

formats::AttributeTable TableIn(const Json& object, size_t owners) {
  formats::AttributeTable table;
  for (const auto& [name, rows] : object.items()) {
    for (const Json& row : rows)
      table[name].push_back({OwnerIn(row.at(0), owners), row.at(1).get<std::string>()});
  }
  return table;
}

Json DetailsAsJson(const formats::ParsedGraph& graph) {
  const auto is_shown = [](std::string_view name) {
    return IsLabelAttribute(name) || formats::IsPositionAttribute(name);
  };
  Json details{{"format", graph.format},
               {"nodes", TableAsJson(graph.attributes, is_shown)},
               {"edges", TableAsJson(graph.edge_attributes, formats::IsShapeAttribute)},
               {"link_ids", Json::array()}};
  Json& ids = details["link_ids"];
  for (const auto& [edge, id, kind] : graph.link_ids) {
    ids.push_back(Json::array({edge.source, edge.target, id, kind}));
    if (graph.separate_links) ids.back().push_back(uint32_t{edge.position});
  }
  if (const auto& utility = graph.utility)
    details["utility"] = {{"link", utility->link},
                          {"demand", utility->demand},
                          {"unit", utility->unit},
                          {"left_out", utility->left_out}};
  return details;
}

Json ListsAsJson(const v1::SolveRequest& request) {
  const auto pairs = [](const v1::EdgeList& edges) {
    Json rows = Json::array();
    for (int i = 0; i < edges.sources().indices_size(); ++i)
      rows.push_back(Json::array({edges.sources().indices(i), edges.targets().indices(i)}));
    for (int i = 0; i < edges.positions_size(); ++i) rows[i].push_back(edges.positions(i));
    return rows;
  };
  return {
      {"sources", ToJsonArray(request.sources().indices())},
      {"protect", request.has_remove_edges() ? pairs(request.remove_edges().protected_edges())
                                             : ToJsonArray(request.protected_nodes().indices())},
      {"already_removed", ToJsonArray(request.already_removed().indices())},
      {"already_removed_edges", pairs(request.already_removed_edges())}};
}

}  // namespace

void AddDetails(const Json& details, formats::ParsedGraph& graph) {
  const size_t nodes = graph.names.size();
  for (const auto [source, target] : graph.edges) OwnerIn(std::max(source, target), nodes);
  graph.attributes = TableIn(details.at("nodes"), nodes);
  graph.edge_attributes = TableIn(details.at("edges"), graph.edges.size());
  if (details.value("link_ids", Json::array()).empty())
    graph.link_ids = formats::FindLinkIds(graph);
  for (const Json& row : details.value("link_ids", Json::array())) {
    graph.link_ids.push_back(
        {{OwnerIn(row.at(0), nodes), OwnerIn(row.at(1), nodes),
          row.size() > 4 ? row.at(4).get<uint32_t>() : formats::ParsedEdge::kByEnds},
         row.at(2).get<std::string>(),
         row.at(3).get<std::string>()});
  }
  if (!details.contains("utility")) return;
  const auto term = [&](const char* key) {
    return details.at("utility").at(key).get<std::string>();
  };
  graph.utility = {term("link"), term("demand"), term("unit"), term("left_out")};
}

std::string GraphAsJson(const formats::ParsedGraph& graph, const v1::SolveRequest& request,
                        const SolveSettings& settings) {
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
  if (graph.separate_links) {
    const v1::Graph sent = ToProto(graph, /*labels=*/false);
    object["links"] = {{"directed", graph.directed},
                       {"reversed", graph.reversed},
                       {"two_way", ToJsonArray(sent.two_way())},
                       {"priced", ToJsonArray(of_edges.edges().positions())}};
  }
  // JSON has no infinity.
  if (request.has_flow()) object["flow"] = absl::Base64Escape(request.flow().SerializeAsString());
  if (request.has_flow()) object["flow_notes"] = settings.flow_notes;
  object["self_loops_dropped"] = graph.loops;
  object["repeats_dropped"] = graph.repeats;
  for (const size_t column : graph.columns) object["columns"].push_back(column + 1);
  object["lists"] = ListsAsJson(request);
  object["details"] = DetailsAsJson(graph);
  if (settings.own_supply) object["own_supply"] = settings.own_supply->description;
  return Dump(object);
}

}  // namespace k2ga::app

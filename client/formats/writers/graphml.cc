#include "client/formats/writers/graphml.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <array>
#include <pugixml.hpp>
#include <span>
#include <sstream>
#include <utility>

#include "client/formats/text.h"
#include "client/formats/writers/columns.h"

namespace k2ga::formats {
namespace {

// XML 1.0 has no way to write most control characters.
std::string ForXml(const std::string& name) {
  const bool legal = std::ranges::none_of(
      name, [](char c) { return static_cast<uint8_t>(c) < ' ' && c != '\t' && c != '\n'; });
  return legal ? name : Printable(name);
}

// Gives each column's id.
std::vector<std::string> DeclareKeys(pugi::xml_node root, const std::string& kind,
                                     std::span<const Column> columns) {
  constexpr std::array kTypes{"boolean", "long", "double", "string"};
  std::vector<std::string> ids;
  for (const Column& column : columns) {
    // Gephi knows a label by its key's id.
    const bool ours = kind == "node" && (ids.size() < 3 || column.name == "label");
    ids.push_back(ours ? column.name : kind + std::to_string(ids.size()));
    pugi::xml_node key = root.append_child("key");
    key.append_attribute("id") = ids.back().c_str();
    key.append_attribute("for") = kind.c_str();
    key.append_attribute("attr.name") = ForXml(column.name).c_str();
    const bool small =
        kind != "graph" && column.name == "component" && column.type == Column::Type::kInteger;
    key.append_attribute("attr.type") = small ? "int" : kTypes.at(static_cast<size_t>(column.type));
  }
  return ids;
}

void AddData(pugi::xml_node element, size_t position, std::span<const Column> columns,
             std::span<const std::string> ids) {
  for (size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].values[position].empty()) continue;
    pugi::xml_node data = element.append_child("data");
    data.append_attribute("key") = ids[i].c_str();
    data.text() = ForXml(columns[i].values[position]).c_str();
  }
}

// OSMnx saves every value as text, the coordinates too, beside the graph's `crs`.
bool IsFromOsmnx(const ParsedGraph& graph) {
  return graph.graph_attributes.contains("crs") && graph.text_attributes.contains("x") &&
         graph.text_attributes.contains("y");
}

// OSMnx fails on a value of any other type, and spells booleans as Python does.
void MakeTextForOsmnx(std::vector<Column>& columns) {
  for (Column& column : columns) {
    if (std::exchange(column.type, Column::Type::kText) != Column::Type::kBoolean) continue;
    for (std::string& value : column.values) {
      if (!value.empty()) value = value == "true" ? "True" : "False";
    }
  }
}

// NetworkX tells parallel edges without ids apart by their attribute `key`, and keeps only one of
// those that share it. Ids are not written otherwise, as it would put them over an attribute `id`.
bool NeedsEdgeIds(const ParsedGraph& graph) {
  if (!graph.keeps_parallel || !graph.edge_attributes.contains("key")) return false;
  absl::flat_hash_set<uint64_t> seen;
  return std::ranges::any_of(graph.edges,
                             [&](ParsedEdge edge) { return !seen.insert(edge.EndsKey()).second; });
}

}  // namespace

std::string WriteGraphMl(const ParsedGraph& graph, const Damage& damage) {
  const Aftermath left(graph, damage);
  std::vector<Column> of_nodes = NodeColumns(graph, damage, left);
  if (!graph.attributes.contains("label"))
    of_nodes.push_back({"label", Column::Type::kText, graph.names});
  std::vector<Column> of_edges = EdgeColumns(graph, damage, left);
  const std::vector<Column> of_graph = GraphColumns(graph);
  if (IsFromOsmnx(graph)) {
    MakeTextForOsmnx(of_nodes);
    MakeTextForOsmnx(of_edges);
  }

  pugi::xml_document document;
  pugi::xml_node root = document.append_child("graphml");
  root.append_attribute("xmlns") = "http://graphml.graphdrawing.org/xmlns";
  const std::vector<std::string> node_ids = DeclareKeys(root, "node", of_nodes);
  const std::vector<std::string> edge_ids = DeclareKeys(root, "edge", of_edges);
  const std::vector<std::string> graph_ids = DeclareKeys(root, "graph", of_graph);
  pugi::xml_node body = root.append_child("graph");
  const bool directed =
      std::ranges::any_of(graph.edges, [](ParsedEdge edge) { return edge.one_way; });
  body.append_attribute("edgedefault") = directed ? "directed" : "undirected";
  AddData(body, 0, of_graph, graph_ids);
  for (size_t i = 0; i < graph.names.size(); ++i) {
    pugi::xml_node node = body.append_child("node");
    node.append_attribute("id") = ForXml(graph.names[i]).c_str();
    AddData(node, i, of_nodes, node_ids);
  }
  const bool numbered = NeedsEdgeIds(graph);
  for (size_t i = 0; i < graph.edges.size(); ++i) {
    pugi::xml_node edge = body.append_child("edge");
    if (numbered) edge.append_attribute("id") = std::to_string(i).c_str();
    edge.append_attribute("source") = ForXml(graph.names[graph.edges[i].source]).c_str();
    edge.append_attribute("target") = ForXml(graph.names[graph.edges[i].target]).c_str();
    if (directed && !graph.edges[i].one_way) edge.append_attribute("directed") = false;
    AddData(edge, i, of_edges, edge_ids);
  }
  std::ostringstream text;
  document.save(text, "  ");
  return std::move(text).str();
}

}  // namespace k2ga::formats

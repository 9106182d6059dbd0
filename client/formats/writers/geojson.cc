#include "client/formats/writers/geojson.h"

#include <cmath>
#include <nlohmann/json.hpp>
#include <span>

#include "client/formats/nodes/shapes.h"
#include "client/formats/writers/columns.h"
#include "common/status_macros.h"

namespace k2ga::formats {
namespace {

using Feature = nlohmann::ordered_json;

std::string FeatureLine(Feature geometry, Feature properties, size_t position,
                        std::span<const Column> columns) {
  for (const Column& column : columns) {
    const std::string& text = column.values[position];
    if (text.empty()) continue;
    std::string name = column.name;
    while (properties.contains(name)) name = "input_" + name;
    const bool as_text = column.type == Column::Type::kText || text == Column::kInfinity;
    properties[name] = as_text ? Feature(text) : Feature::parse(text);
  }
  const Feature feature{{"type", "Feature"},
                        {"geometry", std::move(geometry)},
                        {"properties", std::move(properties)}};
  return feature.dump(-1, ' ', false, Feature::error_handler_t::replace);
}

}  // namespace

absl::StatusOr<Positions> PositionsForGeoJson(const ParsedGraph& graph) {
  std::optional<Positions> positions = FindPositions(graph);
  if (!positions) {
    return absl::FailedPreconditionError(
        "GeoJSON needs coordinates: node attributes, or columns of --nodes, named longitude and "
        "latitude or x and y");
  }
  if (positions->out_of_range) {
    return absl::FailedPreconditionError(
        "GeoJSON needs degrees, but a latitude is beyond 90 or a longitude beyond 360; are the two "
        "swapped? For other units, name them x and y");
  }
  return *std::move(positions);
}

absl::StatusOr<std::string> WriteGeoJson(const ParsedGraph& graph, const Damage& damage) {
  K2GA_ASSIGN_OR_RETURN(const Positions at, PositionsForGeoJson(graph));
  const Aftermath left(graph, damage);
  const auto point = [&](uint32_t node) { return Feature::array({at.x[node], at.y[node]}); };
  std::string text = R"({"type":"FeatureCollection","features":[)";
  const auto add = [&](const std::string& line) {
    text += (text.back() == '[' ? "\n" : ",\n") + line;
  };
  std::vector<Column> columns = NodeColumns(graph, damage, left);
  for (uint32_t node = 0; node < graph.names.size(); ++node) {
    add(FeatureLine(std::isnan(at.x[node])
                        ? Feature()
                        : Feature{{"type", "Point"}, {"coordinates", point(node)}},
                    {{"node", graph.names[node]}}, node, columns));
  }
  columns = EdgeColumns(graph, damage, left);
  const std::vector<Shape> shapes = FindShapes(graph, at);
  for (size_t i = 0; i < graph.edges.size(); ++i) {
    const auto [source, target] = graph.edges[i];
    Feature corners =
        shapes[i].empty() ? Feature::array({point(source), point(target)}) : Feature::array();
    for (const auto [x, y] : shapes[i]) corners.push_back(Feature::array({x, y}));
    const Feature line{{"type", "LineString"}, {"coordinates", std::move(corners)}};
    add(FeatureLine(std::isnan(at.x[source]) || std::isnan(at.x[target]) ? Feature() : line,
                    {{"source", graph.names[source]}, {"target", graph.names[target]}}, i,
                    columns));
  }
  return text + "\n]}\n";
}

}  // namespace k2ga::formats

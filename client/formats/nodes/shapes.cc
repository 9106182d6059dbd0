#include "client/formats/nodes/shapes.h"

#include <absl/strings/str_split.h>

#include <algorithm>
#include <cmath>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

// A third or fourth coordinate is left out. Empty if it is no line.
Shape ParseLineString(const std::string& text) {
  const size_t open = text.find_last_of('(');
  const size_t close = text.find(')');
  const std::string kind = Lower(text.substr(0, text.find('(')));
  // A MULTILINESTRING of several lines has a bracket that closes before the last one opens.
  if (kind.find("linestring") == std::string::npos || close == std::string::npos || open > close)
    return {};
  Shape shape;
  Words words;
  const std::string corners = text.substr(open + 1, close - open - 1);
  for (const absl::string_view corner : absl::StrSplit(corners, ',')) {
    SplitWords({corner.data(), corner.size()}, words);
    if (words.size() < 2) return {};
    shape.push_back({ToNumber(words[0]).value_or(NAN), ToNumber(words[1]).value_or(NAN)});
    if (!std::isfinite(shape.back().x + shape.back().y)) return {};
  }
  return shape;
}

double Apart(Point first, Point second) {
  return std::hypot(first.x - second.x, first.y - second.y);
}

}  // namespace

bool IsShapeAttribute(std::string_view name) {
  const std::string lower = Lower(name);
  return lower == "geometry" || lower == "wkt" || lower == "geom";
}

std::vector<Shape> FindShapes(const ParsedGraph& graph, const Positions& positions) {
  std::vector<Shape> shapes(graph.edges.size());
  for (const auto& [name, values] : graph.edge_attributes) {
    if (!IsShapeAttribute(name)) continue;
    for (const auto& [edge, text] : values) {
      Shape shape = ParseLineString(text);
      if (shape.size() < 2) continue;
      const auto [source, target] = graph.edges[edge];
      const Point from{positions.x[source], positions.y[source]};
      const Point to{positions.x[target], positions.y[target]};
      const auto miss = [&] { return Apart(shape.front(), from) + Apart(shape.back(), to); };
      const double forwards = miss();
      std::ranges::reverse(shape);
      if (forwards <= miss()) std::ranges::reverse(shape);
      // Further off, it is in other coordinates than the nodes.
      if (miss() <= Apart(from, to)) shapes[edge] = std::move(shape);
    }
  }
  return shapes;
}

}  // namespace k2ga::formats

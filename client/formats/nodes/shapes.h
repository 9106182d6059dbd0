#pragma once

#include <string_view>

#include "client/formats/nodes/positions.h"

// The way that each link takes between its ends.
namespace k2ga::formats {

struct Point {
  double x;
  double y;
};
using Shape = std::vector<Point>;

[[nodiscard]] bool IsShapeAttribute(std::string_view name);

// For each edge, the LINESTRING of its attribute `geometry` or `wkt`, turned to run from its
// source. Empty where there is none, or where it does not end near the two nodes.
[[nodiscard]] std::vector<Shape> FindShapes(const ParsedGraph& graph, const Positions& positions);

}  // namespace k2ga::formats

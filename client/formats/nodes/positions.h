#pragma once

#include <optional>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// Where the nodes are. NaN stands for a place that is not known.
struct Positions {
  std::vector<double> x;
  std::vector<double> y;
  // The attributes are named longitude and latitude, and are within their range.
  bool geographic = false;
  // Those names, and a latitude beyond 90 or a longitude beyond 360.
  bool out_of_range = false;
};

// Whether a node attribute of this name may hold a coordinate, or a pair of them.
[[nodiscard]] bool IsPositionAttribute(std::string_view name);

// From the node attributes longitude and latitude, x and y, or a pair in `pos`, under any of their
// usual names. Nothing unless some node has both.
[[nodiscard]] std::optional<Positions> FindPositions(const ParsedGraph& graph);

}  // namespace k2ga::formats

#pragma once

#include <optional>

#include "client/formats/nodes/shapes.h"
#include "client/formats/writers/aftermath.h"

namespace k2ga::app {

// Where a picture has each node and link, in its pixels.
struct Layout {
  std::vector<formats::Point> nodes;   // NaN where it has no place.
  std::vector<formats::Shape> shapes;  // For each edge, empty if it is straight; or none at all.
  double height = 0;
  bool is_map = false;
};

// At the graph's coordinates, north up. Without any, a small graph is laid out by forces, in which
// what is removed goes slack so that the parts drift apart. Nothing for a large one.
[[nodiscard]] std::optional<Layout> LayOut(const formats::ParsedGraph& graph,
                                           const formats::Aftermath& left);

}  // namespace k2ga::app

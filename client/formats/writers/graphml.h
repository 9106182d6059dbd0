#pragma once

#include <string>

#include "client/formats/writers/aftermath.h"

namespace k2ga::formats {

// The whole graph for Gephi or Cytoscape, with the attributes of columns.h. Nodes also get a
// `label` unless they have one.
[[nodiscard]] std::string WriteGraphMl(const ParsedGraph& graph, const Damage& damage);

}  // namespace k2ga::formats

#pragma once

#include <absl/status/statusor.h>

#include <string>

#include "client/formats/nodes/positions.h"
#include "client/formats/writers/aftermath.h"

namespace k2ga::formats {

// The positions that GeoJSON would have, or why there are none.
[[nodiscard]] absl::StatusOr<Positions> PositionsForGeoJson(const ParsedGraph& graph);

// A Point for each node, named by `node`, and a LineString for each edge in its own shape, named by
// `source` and `target`, with the attributes of columns.h. One whose place is not known has no
// geometry.
[[nodiscard]] absl::StatusOr<std::string> WriteGeoJson(const ParsedGraph& graph,
                                                       const Damage& damage);

}  // namespace k2ga::formats

#pragma once

#include "client/formats/nodes/node_files.h"

namespace k2ga::formats {

// Where a utility's file says that supply comes from, and who draws it.
struct OwnSupply {
  std::vector<uint32_t> sources;
  std::vector<NodeAmount> demands;  // One for each node; none unless they were asked for.
  std::string description;          // A sentence, with the unit.
};

// For a graph that has a Utility. A negative demand makes a node a source, with a demand of 0.
[[nodiscard]] absl::StatusOr<OwnSupply> FindOwnSupply(const ParsedGraph& graph, bool with_demands);

}  // namespace k2ga::formats

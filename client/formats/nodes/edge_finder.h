#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// Finds a graph's edges by their ends. The graph must outlive it.
class EdgeFinder {
 public:
  explicit EdgeFinder(const ParsedGraph& graph);

  // Those that lead from the one node to the other, in the graph's order. Unless the graph has
  // separate links, that is these two ends or nothing.
  [[nodiscard]] std::vector<ParsedEdge> Between(uint32_t source, uint32_t target) const;

 private:
  const ParsedGraph& graph_;
  absl::flat_hash_map<uint64_t, absl::InlinedVector<uint32_t, 2>> by_ends_;
};

// For a message: both names in quotes, with an arrow between them if the edge has a direction.
[[nodiscard]] std::string NameOfEdge(const ParsedGraph& graph, ParsedEdge edge);

}  // namespace k2ga::formats

#pragma once

#include <functional>
#include <span>
#include <vector>

#include "client/formats/parsed_graph.h"

namespace k2ga::formats {

// Calls `visit` with the two ends of an edge of a directed graph, for each way that it leads.
void ForEachArc(const ParsedGraph& graph, ParsedEdge edge, const auto& visit) {
  if (!edge.one_way || !graph.reversed) visit(edge.source, edge.target);
  if (!edge.one_way || graph.reversed) visit(edge.target, edge.source);
}

// Where some of the edges of a directed graph lead.
class Arrows {
 public:
  // `is_kept` is asked of each edge's place in the graph.
  Arrows(const ParsedGraph& graph, const std::function<bool(size_t)>& is_kept);

  // The nodes that those reach, themselves included.
  [[nodiscard]] std::vector<uint32_t> Reached(std::span<const uint32_t> starts) const;
  // For each node, one node of its strong component, by Kosaraju's two searches.
  [[nodiscard]] std::vector<uint32_t> Representatives() const;

 private:
  using Rows = std::vector<std::vector<uint32_t>>;

  // Appends the nodes that the start reaches anew, each after all that it leads to first.
  static void Search(const Rows& rows, uint32_t start, std::vector<bool>& seen,
                     std::vector<uint32_t>& finished);

  Rows forward_;
  Rows backward_;
};

}  // namespace k2ga::formats

#include "client/formats/nodes/edge_finder.h"

#include "client/formats/text.h"

namespace k2ga::formats {

EdgeFinder::EdgeFinder(const ParsedGraph& graph) : graph_(graph) {
  for (uint32_t i = 0; i < graph.edges.size(); ++i) by_ends_[graph.edges[i].EndsKey()].push_back(i);
}

std::vector<ParsedEdge> EdgeFinder::Between(uint32_t source, uint32_t target) const {
  const ParsedEdge ends{source, target};
  const auto found = by_ends_.find(ends.EndsKey());
  if (found == by_ends_.end()) return {};
  if (!graph_.separate_links) return {ends};
  std::vector<ParsedEdge> edges;
  for (const uint32_t position : found->second) {
    const ParsedEdge edge = graph_.edges[position];
    if (!edge.one_way || edge.source == source) edges.push_back(edge);
  }
  return edges;
}

std::string NameOfEdge(const ParsedGraph& graph, ParsedEdge edge) {
  return Quote(graph.names[edge.source]) + (edge.one_way ? " -> " : " -- ") +
         Quote(graph.names[edge.target]);
}

}  // namespace k2ga::formats

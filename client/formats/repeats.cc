#include "client/formats/repeats.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include <numeric>
#include <span>
#include <utility>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

constexpr uint32_t kDropped = UINT32_MAX;

// The listings that no opposite one pairs off with.
int64_t CountUnpaired(std::span<const ParsedEdge> edges) {
  absl::flat_hash_map<uint64_t, int64_t> balances;
  for (const ParsedEdge edge : edges) {
    if (edge.source != edge.target && !edge.one_way)
      balances[edge.Key()] += edge.source < edge.target ? 1 : -1;
  }
  int64_t unpaired = 0;
  for (const auto& [key, balance] : balances) unpaired += std::abs(balance);
  return unpaired;
}

// `positions` tells where each listing has gone. Where several went to one place, the first counts.
void MoveAttributes(std::span<const uint32_t> positions, ParsedGraph& graph) {
  for (auto& [name, values] : graph.edge_attributes) {
    std::vector<AttributeValue> moved;
    std::vector<uint32_t> slots(graph.edges.size(), kDropped);
    for (auto& [listing, text] : values) {
      const uint32_t edge = positions[listing];
      if (edge == kDropped) continue;
      if (slots[edge] == kDropped) {
        slots[edge] = moved.size();
        moved.push_back({edge, std::move(text)});
      } else if (moved[slots[edge]].text != text) {
        graph.disputed_attributes.insert(name);
      }
    }
    values = std::move(moved);
  }
}

// Slower than for plain edges, since a link's position must not depend on how the file was read.
void DropRepeatedLinks(ParsedGraph& graph) {
  std::vector<ParsedEdge>& edges = graph.edges;
  const auto first_end = [](ParsedEdge edge) {
    return edge.one_way ? edge.source : std::min(edge.source, edge.target);
  };
  std::vector<size_t> next(graph.names.size() + 1, 0);
  for (const ParsedEdge edge : edges) ++next[first_end(edge) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<uint32_t> listings(edges.size());
  for (uint32_t i = 0; i < edges.size(); ++i) listings[next[first_end(edges[i])]++] = i;
  std::vector<uint32_t> seen_from(2 * graph.names.size(), UINT32_MAX);
  for (const uint32_t listing : listings) {
    ParsedEdge& edge = edges[listing];
    const uint32_t first = first_end(edge);
    const uint32_t way = 2 * (edge.source ^ edge.target ^ first) + (edge.one_way ? 1 : 0);
    if (std::exchange(seen_from[way], first) == first)
      edge.target = edge.source;  // Goes with the loops.
  }
  std::erase_if(edges, [](ParsedEdge edge) { return edge.source == edge.target; });
}

}  // namespace

void DropRepeats(ParsedGraph& graph) {
  if (graph.separate_links) return DropRepeatedLinks(graph);
  const size_t node_count = graph.names.size();
  std::vector<ParsedEdge>& edges = graph.edges;
  std::erase_if(edges, [](ParsedEdge edge) { return edge.source == edge.target; });
  std::vector<size_t> next(node_count + 1, 0);
  for (const auto [source, target] : edges) ++next[std::min(source, target) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<uint32_t> higher(edges.size());
  for (const auto [source, target] : edges) {
    higher[next[std::min(source, target)]++] = std::max(source, target);
  }
  edges.clear();
  std::vector<uint32_t> seen_from(node_count, UINT32_MAX);
  size_t at = 0;
  for (uint32_t node = 0; node < node_count; ++node) {
    for (; at < next[node]; ++at) {
      if (std::exchange(seen_from[higher[at]], node) != node) edges.push_back({node, higher[at]});
    }
  }
}

void DoubtOpposites(ParsedGraph& graph) {
  const int64_t listed = std::ranges::count_if(
      graph.edges, [](ParsedEdge edge) { return edge.source != edge.target; });
  const int64_t paired = listed - CountUnpaired(graph.edges);
  if (paired == 0) return;
  if (paired == listed) {
    throw FormatError(
        "each edge has an opposite one, which may be the same link or a parallel one; "
        "list each link once, parallel ones in the same direction, or use --directed");
  }
  graph.notes.push_back(
      "warning: " + WithCommas(paired) +
      " edges have an opposite one, and each counts as a parallel link "
      "with its own capacity; if they are the two ways of one link, use --directed");
}

void SettleRepeats(ParsedGraph& graph, bool keep_parallel) {
  const std::vector<ParsedEdge> listed = std::exchange(graph.edges, {});
  const bool may_pair = keep_parallel && !graph.utility;
  const int64_t unpaired = may_pair ? CountUnpaired(listed) : 0;
  const bool paired = may_pair && unpaired == 0;
  // A table of both directions that lacks a few rows would have each edge count twice.
  constexpr int64_t kFewInSoMany = 20;
  if (unpaired > 0 && !graph.separate_links && kFewInSoMany * unpaired <= std::ssize(listed)) {
    graph.notes.push_back("warning: all but " + std::to_string(unpaired) +
                          " of the rows have an opposite one, and each counts as a parallel edge; "
                          "if the two are one edge, list it once");
  }
  // The edges that a later listing may join.
  absl::flat_hash_map<uint64_t, absl::InlinedVector<uint32_t, 1>> open;
  std::vector<uint32_t> positions(listed.size(), kDropped);
  for (size_t i = 0; i < listed.size(); ++i) {
    const ParsedEdge edge = listed[i];
    if (edge.source == edge.target) continue;
    auto& earlier =
        open[edge.one_way ? uint64_t{1} << 63 | uint64_t{edge.source} << 32 | edge.target
                          : edge.Key()];
    const bool joins =
        !earlier.empty() &&
        (!keep_parallel || (paired && graph.edges[earlier[0]].source != edge.source));
    if (joins) {
      positions[i] = earlier.back();
      if (paired) earlier.pop_back();
    } else {
      earlier.push_back(positions[i] = graph.edges.size());
      graph.edges.push_back(edge);
    }
  }
  MoveAttributes(positions, graph);
  graph.keeps_parallel = keep_parallel;
}

}  // namespace k2ga::formats

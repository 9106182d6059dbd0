#pragma once

#include <optional>
#include <vector>

#include "server/graph/digraph.h"

namespace k2ga {

// A network's links one by one, for the questions in which their direction or their capacity
// counts. Unlike a Graph, it may have several between the same two nodes.
struct Wiring {
  std::vector<Edge> links;         // As the caller lists them, and without loops.
  std::vector<uint8_t> two_way;    // For each; all are set unless it is `directed`.
  std::vector<int32_t> positions;  // Of each in the caller's list.
  int64_t repeats_dropped = 0;
  bool directed = false;
  bool reversed = false;  // Whether a link leads from its target to its source.

  [[nodiscard]] int32_t size() const { return static_cast<int32_t>(links.size()); }
  // The link's ends, in the direction in which it leads.
  [[nodiscard]] Edge Leading(int32_t link) const {
    return reversed ? Edge{links[link].target, links[link].source} : links[link];
  }

  // On `node_count` nodes. Given `first_link`, each link is a node between its ends, numbered from
  // there as in Expand.
  [[nodiscard]] Digraph Arrows(NodeId node_count, std::optional<NodeId> first_link,
                               Meter& meter) const;
};

}  // namespace k2ga

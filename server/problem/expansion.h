#pragma once

#include <span>
#include <vector>

#include "server/graph/links.h"

namespace k2ga {

// The graph on which links and supply are questions about nodes, so that one search serves all.
//
// The nodes of `graph` keep their numbers and get `weights`, if there are any. Each of `links`, if
// given, follows as a node of no weight between its two ends. With `sources`, the last node is the
// super-source: it is joined to each source and outweighs all others together. O(n + m).
[[nodiscard]] Graph Expand(const Graph& graph, std::span<const Weight> weights, const Links* links,
                           const std::vector<NodeId>* sources, Meter& meter);

}  // namespace k2ga

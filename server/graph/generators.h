#pragma once

#include <vector>

#include "server/graph/graph.h"
#include "server/runtime/random.h"

// Random edge lists on nodes 0 to n - 1. They may hold loops and repeats, which Graph drops.
namespace k2ga {

// Erdos and Renyi: `edge_count` pairs drawn uniformly.
[[nodiscard]] std::vector<Edge> UniformEdges(NodeId n, int64_t edge_count, Random& random);

// Holme and Kim: each new node links to `links` older ones in proportion to their degree, or with
// probability `closure` to a neighbour of the last one. Zero closure gives Barabasi and Albert's.
[[nodiscard]] std::vector<Edge> PreferentialEdges(NodeId n, int links, double closure,
                                                  Random& random);

// Watts and Strogatz: a ring in which each node links to the next `reach`, partly rewired.
[[nodiscard]] std::vector<Edge> SmallWorldEdges(NodeId n, int reach, double rewiring,
                                                Random& random);

// Communities of uneven sizes around `mean_size`; a share `mixing` of the edges leaves its own.
[[nodiscard]] std::vector<Edge> CommunityEdges(NodeId n, int64_t edge_count, int mean_size,
                                               double mixing, Random& random);

// Overlapping cliques, as in co-authorship: each member is new, a past partner of the last member,
// or anyone in proportion to the cliques they are in.
[[nodiscard]] std::vector<Edge> CliqueEdges(NodeId n, double mean_size, double newcomer_share,
                                            Random& random);

// Random points in a square, joined when they are close. O(n^1.5).
[[nodiscard]] std::vector<Edge> GeometricEdges(NodeId n, double mean_degree, Random& random);

// Like roads: a square grid of which a share `kept` of the streets exists.
[[nodiscard]] std::vector<Edge> RoadEdges(NodeId n, double kept, Random& random);

// Like a country's roads: such a grid, whose streets thin out around hills of every size, by
// `relief` from 0 to 1. A street may pass through `bends` nodes of its own, on average.
[[nodiscard]] std::vector<Edge> TerrainEdges(NodeId n, double relief, double bends, Random& random);

// Communities within communities, as among products: an edge stays within a block of 2^i nodes, and
// each larger i is `spread` times as likely as the last.
[[nodiscard]] std::vector<Edge> NestedEdges(NodeId n, int64_t edge_count, double spread,
                                            Random& random);

// Like the web: sites of very uneven sizes, whose pages hang on a few hubs. A share `outward` of
// the pages also links to another site.
[[nodiscard]] std::vector<Edge> SiteEdges(NodeId n, int links, double outward, Random& random);

// A tree in which each node hangs on one of the `reach` before it, plus `shortcuts` short edges.
[[nodiscard]] std::vector<Edge> TreeEdges(NodeId n, int reach, int shortcuts, Random& random);

}  // namespace k2ga

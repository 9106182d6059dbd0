#include "server/search/schedule/shape.h"

#include "server/graph/cut_tree.h"
#include "server/graph/locality.h"

namespace k2ga {

GraphShape::GraphShape(const Graph& graph) : nodes(graph.node_count()), linked_nodes(0) {
  for (NodeId node = 0; node < nodes; ++node) linked_nodes += graph.Degree(node) > 0 ? 1 : 0;
  pass = CutTree::PassWork(graph);
  slow_to_walk = pass > 300'000;
  large = nodes > 100'000;
  const bool many_edges = graph.traversal_work() > 2'000'000;
  looks_random = (many_edges || OutgrowsCache(kBytesPerVisit)) && LooksRandom(graph);
  slow_to_fold = many_edges && looks_random;
  const int64_t max_degree = graph.max_degree();
  has_hubs = max_degree * nodes > 30 * graph.edge_count();
  hangs_on_hubs = 100 * max_degree > linked_nodes;
}

}  // namespace k2ga

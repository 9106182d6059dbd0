#include "server/search/distance/path_loads.h"

#include <utility>

namespace k2ga {

std::vector<Value> FindPathLoads(const Graph& graph, int32_t distance, const NearPairs& pairs,
                                 Work work, Random& random, Meter& meter) {
  struct Visit {
    NodeId node;
    int32_t parent;
    int32_t depth;
    NodeId below = 1;  // Itself included.
  };
  const Work end = meter.spent() + work;
  meter.Spend(4 * Work{graph.node_count()});
  std::vector<NodeId> sources = AllNodes(graph);
  std::erase_if(sources, [&](NodeId node) { return pairs.IsRemoved(node); });
  random.Shuffle(sources);
  std::vector<Value> loads(graph.node_count());
  std::vector<NodeId> seen_from(graph.node_count(), kNoNode);
  std::vector<Visit> tree;
  size_t done = 0;
  for (; done < sources.size() && (done == 0 || meter.spent() < end); ++done) {
    const NodeId source = seen_from[sources[done]] = sources[done];
    tree.assign(1, {source, 0, 0});
    for (int32_t head = 0; head < std::ssize(tree) && tree[head].depth < distance; ++head) {
      meter.Spend(2 + graph.Degree(tree[head].node));
      for (const NodeId other : graph.Neighbours(tree[head].node)) {
        if (pairs.IsRemoved(other) || std::exchange(seen_from[other], source) == source) continue;
        tree.push_back({other, head, tree[head].depth + 1});
      }
    }
    meter.Spend(4 * std::ssize(tree));
    for (size_t i = tree.size() - 1; i > 0; --i) {
      loads[tree[i].node] += tree[i].below;
      tree[tree[i].parent].below += tree[i].below;
    }
    loads[source] += tree[0].below - 1;
  }
  if (done == sources.size()) return loads;
  for (Value& load : loads) {
    load = static_cast<Value>(static_cast<double>(load) * static_cast<double>(sources.size()) /
                              static_cast<double>(done));
  }
  return loads;
}

}  // namespace k2ga

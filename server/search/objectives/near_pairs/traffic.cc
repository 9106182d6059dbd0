#include <utility>

#include "server/search/objectives/near_pairs/near_pairs.h"

namespace k2ga {

std::vector<double> NearPairs::Guesses(Work work, Trial& trial) {
  std::vector<double> guesses = Traffic(work, trial);
  for (NodeId node = 0; node < graph_.node_count(); ++node) guesses[node] += graph_.Degree(node);
  return guesses;
}

std::vector<double> NearPairs::Traffic(Work work, Trial& trial) const {
  struct Visit {
    NodeId node;
    int32_t parent;
    int32_t depth;
    NodeId below = 1;  // Itself included.
  };
  Meter& meter = trial.meter();
  const Work end = meter.spent() + work;
  meter.Spend(4 * Work{graph_.node_count()});
  std::vector<NodeId> sources = AllNodes(graph_);
  std::erase_if(sources, [&](NodeId node) { return IsRemoved(node); });
  trial.random().Shuffle(sources);
  std::vector<double> traffic(graph_.node_count());
  std::vector<NodeId> seen_from(graph_.node_count(), kNoNode);
  std::vector<Visit> tree;
  size_t done = 0;
  for (; done < sources.size() && (done == 0 || meter.spent() < end); ++done) {
    const NodeId source = seen_from[sources[done]] = sources[done];
    tree.assign(1, {source, 0, 0});
    for (int32_t head = 0; head < std::ssize(tree) && tree[head].depth < distance_; ++head) {
      meter.Spend(2 + graph_.Degree(tree[head].node));
      for (const NodeId other : graph_.Neighbours(tree[head].node)) {
        if (IsRemoved(other) || std::exchange(seen_from[other], source) == source) continue;
        tree.push_back({other, head, tree[head].depth + 1});
      }
    }
    meter.Spend(4 * std::ssize(tree));
    for (size_t i = tree.size() - 1; i > 0; --i) {
      traffic[tree[i].node] += tree[i].below;
      tree[tree[i].parent].below += tree[i].below;
    }
    traffic[source] += tree[0].below - 1;
  }
  const double scale =
      done == sources.size() ? 1 : static_cast<double>(sources.size()) / static_cast<double>(done);
  for (double& each : traffic) each *= scale / 2;
  return traffic;
}

}  // namespace k2ga

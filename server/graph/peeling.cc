#include "server/graph/peeling.h"

#include <algorithm>
#include <numeric>

namespace k2ga {

std::vector<NodeId> HighestScored(std::span<const float> scores, NodeId count) {
  std::vector<NodeId> nodes(scores.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::ranges::nth_element(nodes, nodes.begin() + count, {},
                           [&](NodeId node) { return std::pair(-scores[node], node); });
  nodes.resize(count);
  return nodes;
}

std::vector<NodeId> Likeliest(std::span<const float> scores, NodeId count) {
  std::vector<NodeId> nodes = HighestScored(scores, count);
  std::erase_if(nodes, [&](NodeId node) { return scores[node] <= 0.5F; });
  return nodes;
}

std::vector<float> Degrees(const Graph& graph) {
  std::vector<float> degrees(graph.node_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    degrees[node] = static_cast<float>(graph.Degree(node));
  }
  return degrees;
}

std::vector<NodeId> RemoveByAdaptiveDegree(const Graph& graph, NodeId count, Meter& meter,
                                           const std::function<bool(NodeId)>& is_spared) {
  // A node waits in the bucket of a degree it once had, and moves down when its turn comes.
  std::vector<int32_t> degree(graph.node_count());
  std::vector<std::vector<NodeId>> buckets;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(2);
    degree[node] = graph.Degree(node);
    if (is_spared && is_spared(node)) continue;
    if (degree[node] >= std::ssize(buckets)) buckets.resize(degree[node] + 1);
    buckets[degree[node]].push_back(node);
  }
  std::vector<NodeId> removed;
  for (auto highest = std::ssize(buckets) - 1; highest > 0; --highest) {
    for (const NodeId node : buckets[highest]) {
      if (std::ssize(removed) == count) return removed;
      meter.Spend(4 + graph.Degree(node));
      if (degree[node] < highest) {
        buckets[degree[node]].push_back(node);
        continue;
      }
      removed.push_back(node);
      for (const NodeId neighbour : graph.Neighbours(node)) --degree[neighbour];
    }
  }
  return removed;
}

void RestoreLoneNodes(const Graph& graph, std::vector<NodeId>& removed) {
  std::vector<uint8_t> gone = Flags(graph, removed);
  std::erase_if(removed, [&](NodeId node) {
    const auto is_kept = [&](NodeId other) { return gone[other] == 0; };
    if (std::ranges::none_of(graph.Neighbours(node), is_kept)) gone[node] = 0;
    return gone[node] == 0;
  });
}

}  // namespace k2ga

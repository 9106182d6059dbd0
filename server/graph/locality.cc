#include "server/graph/locality.h"

#include <set>

#include "server/runtime/random.h"

namespace k2ga {

bool LooksRandom(const Graph& graph) {
  Random random(0);
  constexpr int kSamples = 32;
  constexpr size_t kBall = 400;
  // More would let one hub fill the ball.
  constexpr size_t kMaxNeighbours = 12;
  int structured = 0;
  for (int sample = 0; sample < kSamples; ++sample) {
    std::vector<NodeId> ball{random.Below(graph.node_count())};
    std::set<NodeId> seen{ball[0]};
    size_t head = 0;
    size_t met_again = 0;
    for (; head < ball.size() && ball.size() < kBall; ++head) {
      const std::span<const NodeId> neighbours = graph.Neighbours(ball[head]);
      const size_t stride = 1 + neighbours.size() / kMaxNeighbours;
      for (size_t i = random.Below(stride); i < neighbours.size(); i += stride) {
        if (seen.insert(neighbours[i]).second) {
          ball.push_back(neighbours[i]);
        } else {
          ++met_again;
        }
      }
    }
    // A small component says nothing. Each node meets the one that found it.
    if (ball.size() >= kBall && (met_again > head + kBall / 20 || 3 * head > 2 * kBall))
      ++structured;
  }
  return structured < kSamples / 8;
}

std::vector<NodeId> LocalOrder(const Graph& graph, Meter& meter) {
  constexpr size_t kBall = 512;
  std::vector<NodeId> order;
  order.reserve(graph.node_count());
  std::vector<bool> seen(graph.node_count());
  // Numbered, with neighbours that may not be.
  std::vector<NodeId> waiting;
  const auto expand = [&](NodeId node) {
    meter.Spend(4 + graph.Degree(node));
    for (const NodeId neighbour : graph.Neighbours(node)) {
      if (seen[neighbour]) continue;
      seen[neighbour] = true;
      order.push_back(neighbour);
    }
  };
  for (NodeId root = 0; root < graph.node_count(); ++root) {
    if (seen[root]) continue;
    seen[root] = true;
    order.push_back(root);
    for (waiting = {root}; !waiting.empty();) {
      const size_t first = order.size();
      const NodeId centre = waiting.back();
      waiting.pop_back();
      expand(centre);
      size_t head = first;
      for (; head < order.size() && order.size() < first + kBall; ++head) {
        graph.PrefetchAhead(order, head);
        expand(order[head]);
      }
      waiting.insert(waiting.end(), order.rbegin(), order.rend() - static_cast<int64_t>(head));
    }
  }
  return order;
}

}  // namespace k2ga

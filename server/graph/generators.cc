#include "server/graph/generators.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace k2ga {

std::vector<Edge> UniformEdges(NodeId n, int64_t edge_count, Random& random) {
  std::vector<Edge> edges(edge_count);
  for (Edge& edge : edges) edge = {random.Below(n), random.Below(n)};
  return edges;
}

std::vector<Edge> PreferentialEdges(NodeId n, int links, double closure, Random& random) {
  std::vector<Edge> edges;
  std::vector<std::vector<NodeId>> neighbours(n);
  const auto by_degree = [&] {
    if (edges.empty()) return NodeId{0};
    const Edge edge = random.Pick(edges);
    return random.Chance(0.5) ? edge.source : edge.target;
  };
  for (NodeId node = 1; node < n; ++node) {
    NodeId last = kNoNode;
    for (int link = 0; link < std::min(links, node); ++link) {
      const bool close = last != kNoNode && !neighbours[last].empty() && random.Chance(closure);
      last = close ? random.Pick(neighbours[last]) : by_degree();
      neighbours[node].push_back(last);
    }
    for (const NodeId older : neighbours[node]) {
      edges.push_back({node, older});
      neighbours[older].push_back(node);
    }
  }
  return edges;
}

std::vector<Edge> SmallWorldEdges(NodeId n, int reach, double rewiring, Random& random) {
  std::vector<Edge> edges;
  for (NodeId node = 0; node < n; ++node) {
    for (int step = 1; step <= reach; ++step) {
      edges.push_back({node, random.Chance(rewiring) ? random.Below(n) : (node + step) % n});
    }
  }
  return edges;
}

std::vector<Edge> CommunityEdges(NodeId n, int64_t edge_count, int mean_size, double mixing,
                                 Random& random) {
  std::vector<NodeId> bounds{0};
  while (bounds.back() < n) {
    const auto size = static_cast<NodeId>(2 + mean_size * random.LogUniform(0.2, 3));
    bounds.push_back(std::min(n, bounds.back() + size));
  }
  std::vector<Edge> edges(edge_count);
  for (Edge& edge : edges) {
    edge.source = random.Below(n);
    const auto end = std::ranges::upper_bound(bounds, edge.source);
    const NodeId begin = *std::prev(end);
    // The square makes each community's first nodes its hubs.
    const auto inside = static_cast<NodeId>((*end - begin) * std::pow(random.Unit(), 2));
    edge.target = random.Chance(mixing) ? random.Below(n) : begin + inside;
  }
  return edges;
}

std::vector<Edge> CliqueEdges(NodeId n, double mean_size, double newcomer_share, Random& random) {
  constexpr double kPartnerShare = 0.7;
  std::vector<Edge> edges;
  std::vector<NodeId> memberships{0};
  std::vector<std::vector<NodeId>> partners(n);
  for (NodeId next = 1; next < n;) {
    const auto size = static_cast<int>(2 - (mean_size - 1.5) * std::log(1 - random.Unit()));
    std::vector<NodeId> clique{random.Pick(memberships)};
    while (std::ssize(clique) < size && next < n) {
      const std::vector<NodeId>& known = partners[clique.front()];
      if (random.Chance(newcomer_share)) {
        clique.push_back(next++);
      } else {
        const bool partner = !known.empty() && random.Chance(kPartnerShare);
        clique.push_back(random.Pick(partner ? known : memberships));
      }
    }
    for (const NodeId member : clique) {
      memberships.push_back(member);
      for (const NodeId other : clique) {
        if (member < other) edges.push_back({member, other});
        if (member != other) partners[member].push_back(other);
      }
    }
  }
  return edges;
}

std::vector<Edge> GeometricEdges(NodeId n, double mean_degree, Random& random) {
  const double radius = std::sqrt(mean_degree / (std::numbers::pi * n));
  std::vector<std::pair<double, double>> points(n);
  for (auto& point : points) point = {random.Unit(), random.Unit()};
  std::ranges::sort(points);
  std::vector<Edge> edges;
  for (NodeId a = 0; a < n; ++a) {
    for (NodeId b = a + 1; b < n && points[b].first - points[a].first < radius; ++b) {
      const double distance =
          std::hypot(points[b].first - points[a].first, points[b].second - points[a].second);
      if (distance < radius) edges.push_back({a, b});
    }
  }
  return edges;
}

std::vector<Edge> RoadEdges(NodeId n, double kept, Random& random) {
  const auto side = static_cast<NodeId>(std::ceil(std::sqrt(n)));
  std::vector<Edge> edges;
  for (NodeId node = 0; node + 1 < n; ++node) {
    if ((node + 1) % side != 0 && random.Chance(kept)) edges.push_back({node, node + 1});
    if (node + side < n && random.Chance(kept)) edges.push_back({node, node + side});
  }
  return edges;
}

std::vector<Edge> TreeEdges(NodeId n, int reach, int shortcuts, Random& random) {
  const auto link_back = [&](NodeId node) {
    return Edge{node, node - 1 - random.Below(std::min(node, reach))};
  };
  std::vector<Edge> edges;
  for (NodeId node = 1; node < n; ++node) edges.push_back(link_back(node));
  for (int i = 0; i < shortcuts && n > 1; ++i) edges.push_back(link_back(1 + random.Below(n - 1)));
  return edges;
}

}  // namespace k2ga

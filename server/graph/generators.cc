#include "server/graph/generators.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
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

std::vector<Edge> TerrainEdges(NodeId n, double relief, double bends, Random& random) {
  const auto side = static_cast<NodeId>(std::sqrt(n / (1 + 1.5 * bends)));
  std::vector<double> heights(static_cast<size_t>(side) * side, 0);
  double length = side;
  while (length > 4) {
    const double angle = 2 * std::numbers::pi * random.Unit();
    const double phase = 2 * std::numbers::pi * random.Unit();
    for (NodeId node = 0; node < side * side; ++node) {
      const auto [row, column] = std::div(node, side);
      const double along = row * std::cos(angle) + column * std::sin(angle);
      heights[node] += std::sin(phase + 2 * std::numbers::pi * along / length) / 4;
    }
    length /= 1.15;
  }
  std::vector<Edge> edges;
  NodeId next = side * side;
  const auto build = [&](NodeId from, NodeId to) {
    // Valleys of no height wind through the whole country, as rivers do.
    const double kept = 0.85 - 0.7 * relief * std::exp(-8 * heights[from] * heights[from]);
    if (!random.Chance(kept)) return;
    while (next < n && random.Chance(bends / (1 + bends))) {
      edges.push_back({from, next});
      from = next++;
    }
    edges.push_back({from, to});
  };
  for (NodeId node = 0; node < side * side; ++node) {
    if ((node + 1) % side != 0) build(node, node + 1);
    if (node + side < side * side) build(node, node + side);
  }
  return edges;
}

std::vector<Edge> NestedEdges(NodeId n, int64_t edge_count, double spread, Random& random) {
  std::vector<Edge> edges(edge_count);
  for (int64_t i = 0; i < edge_count; ++i) {
    const auto source = static_cast<NodeId>(i % n);
    int64_t block = 8;
    while (block < n && random.Chance(spread)) block *= 2;
    // The power makes each block's first nodes its hubs.
    const auto inside =
        static_cast<int64_t>(static_cast<double>(block) * std::pow(random.Unit(), 2));
    edges[i] = {source, static_cast<NodeId>((source / block * block + inside) % n)};
  }
  return edges;
}

std::vector<Edge> SiteEdges(NodeId n, int links, double outward, Random& random) {
  std::vector<Edge> edges;
  for (NodeId home = 0, end = 0; home < n; home = end) {
    // The chance of a size falls with its square.
    end = std::min(n, home + static_cast<NodeId>(5 / (random.Unit() + 50.0 / n)) + 1);
    const int own_links = 1 + random.Below(links);
    for (NodeId page = home; page < end; ++page) {
      for (int link = 0; link < own_links; ++link)
        edges.push_back(
            {page, home + static_cast<NodeId>((page - home) * std::pow(random.Unit(), 6))});
      if (!edges.empty() && (page == home || random.Chance(outward)))
        edges.push_back({page, random.Pick(edges).target});
    }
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

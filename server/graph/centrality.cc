#include "server/graph/centrality.h"

#include <algorithm>

#include "server/graph/components.h"
#include "server/runtime/random.h"

namespace k2ga {
namespace {

// One thread's searches from its share of the pivots.
class PathSums {
 public:
  explicit PathSums(const Graph& graph)
      : graph_(graph),
        sums_(graph.node_count()),
        depth_(graph.node_count(), kUnseen),
        paths_(graph.node_count()),
        order_(graph.node_count()) {}

  void Add(NodeId pivot, Meter& meter) {
    const NodeId reached = CountPaths(pivot, meter);
    // Deepest first. A finished node's entry in paths_ becomes (1 + dependency) / paths.
    for (NodeId i = reached - 1; i > 0; --i) {
      const NodeId node = order_[i];
      meter.Spend(4 + graph_.Degree(node));
      double onward = 0;
      for (const NodeId neighbour : graph_.Neighbours(node)) {
        onward += paths_[neighbour] * static_cast<double>(depth_[neighbour] > depth_[node]);
      }
      const double dependency = std::min(paths_[node], kMaxPaths) * onward;
      paths_[node] = (1 + dependency) / paths_[node];
      sums_[node].distance += depth_[node];
      sums_[node].dependency += dependency;
    }
    for (NodeId i = 0; i < reached; ++i) depth_[order_[i]] = kUnseen;
  }

  [[nodiscard]] double distance(NodeId node) const { return sums_[node].distance; }
  [[nodiscard]] double dependency(NodeId node) const { return sums_[node].dependency; }

 private:
  static constexpr int32_t kUnseen = -1;
  // Path counts grow exponentially on grids. A node passes on at most this many, so that they stay
  // finite and the shares of a node's predecessors still add up to one.
  static constexpr double kMaxPaths = 1e280;

  struct Sums {
    double distance = 0;
    double dependency = 0;
  };

  NodeId CountPaths(NodeId pivot, Meter& meter) {
    order_[0] = pivot;
    depth_[pivot] = 0;
    paths_[pivot] = 1;
    NodeId reached = 1;
    for (NodeId head = 0; head < reached; ++head) {
      const NodeId node = order_[head];
      meter.Spend(4 + graph_.Degree(node));
      const double paths = std::min(paths_[node], kMaxPaths);
      const int32_t next_depth = depth_[node] + 1;
      for (const NodeId neighbour : graph_.Neighbours(node)) {
        if (depth_[neighbour] == kUnseen) {
          depth_[neighbour] = next_depth;
          paths_[neighbour] = 0;
          order_[reached++] = neighbour;
        }
        paths_[neighbour] += paths * static_cast<double>(depth_[neighbour] == next_depth);
      }
    }
    return reached;
  }

  const Graph& graph_;
  std::vector<Sums> sums_;
  std::vector<int32_t> depth_;
  std::vector<double> paths_;
  std::vector<NodeId> order_;
};

// Up to `count` random nodes from each component. The seed is fixed, so that the features are a
// function of the graph alone.
std::vector<NodeId> ChoosePivots(const Graph& graph, const Components& components, int64_t count) {
  std::vector<NodeId> pivots = AllNodes(graph);
  Random(0).Shuffle(pivots);
  std::vector<NodeId> taken(components.sizes.size(), 0);
  std::erase_if(pivots, [&](NodeId node) { return taken[components.of_node[node]]++ >= count; });
  return pivots;
}

}  // namespace

int64_t PivotCount(const Graph& graph, Work exact_work) {
  const int64_t affordable = exact_work / std::max<Work>(1, graph.traversal_work());
  return std::min<int64_t>(graph.node_count(), std::max<int64_t>(kMinPivots, affordable));
}

PathCentralities ComputePathCentralities(const Graph& graph, Executor& executor, Work exact_work) {
  Meter meter(executor);
  const NodeId n = graph.node_count();
  const Components components = FindComponents(graph, {}, meter);
  const int64_t pivot_count = PivotCount(graph, exact_work);
  const std::vector<NodeId> pivots = ChoosePivots(graph, components, pivot_count);

  std::vector<std::unique_ptr<PathSums>> lanes(std::min<int64_t>(executor.threads(), pivot_count));
  RunOnEachThread(executor, [&](size_t lane) {
    if (lane >= lanes.size()) return;
    Meter lane_meter(executor);
    lanes[lane] = std::make_unique<PathSums>(graph);
    for (size_t i = lane; i < pivots.size(); i += lanes.size()) {
      lanes[lane]->Add(pivots[i], lane_meter);
    }
  });

  const std::vector<uint8_t> is_pivot = Flags(graph, pivots);
  PathCentralities result{std::vector<double>(n, 0), std::vector<double>(n, 0)};
  for (NodeId node = 0; node < n; ++node) {
    meter.Spend(4);
    const NodeId size = components.sizes[components.of_node[node]];
    if (size == 1) continue;
    double distance = 0;
    double dependency = 0;
    for (const auto& lane : lanes) {
      distance += lane->distance(node);
      dependency += lane->dependency(node);
    }
    const double others = size - 1;
    const auto sampled = static_cast<double>(std::min<int64_t>(size, pivot_count) - is_pivot[node]);
    result.closeness[node] = sampled / distance * others / (n - 1);
    result.betweenness[node] = dependency * others / sampled / 2;
  }
  return result;
}

std::vector<double> ComputeClustering(const Graph& graph, Meter& meter) {
  // Each edge points at its end of higher degree, so no row is longer than sqrt(2m).
  const NodeId n = graph.node_count();
  std::vector<int32_t> starts(n + 1, 0);
  std::vector<NodeId> ends;
  ends.reserve(graph.edge_count());
  for (NodeId node = 0; node < n; ++node) {
    meter.Spend(1 + graph.Degree(node));
    for (const NodeId other : graph.Neighbours(node)) {
      if (std::pair(graph.Degree(node), node) < std::pair(graph.Degree(other), other)) {
        ends.push_back(other);
      }
    }
    starts[node + 1] = static_cast<int32_t>(ends.size());
  }
  const auto above = [&](NodeId node) {
    return std::span(ends).subspan(starts[node], starts[node + 1] - starts[node]);
  };

  std::vector<double> triangles(n, 0);
  std::vector<NodeId> marked_by(n, kNoNode);
  for (NodeId first = 0; first < n; ++first) {
    for (const NodeId second : above(first)) marked_by[second] = first;
    for (const NodeId second : above(first)) {
      meter.Spend(1 + std::ssize(above(second)));
      for (const NodeId third : above(second)) {
        if (marked_by[third] != first) continue;
        ++triangles[first];
        ++triangles[second];
        ++triangles[third];
      }
    }
  }
  for (NodeId node = 0; node < n; ++node) {
    if (triangles[node] > 0) triangles[node] /= static_cast<double>(Pairs(graph.Degree(node)));
  }
  return triangles;
}

}  // namespace k2ga

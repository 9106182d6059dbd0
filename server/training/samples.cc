#include "server/training/samples.h"

#include <algorithm>
#include <map>

#include "client/formats/read_graph.h"
#include "common/status_macros.h"
#include "server/graph/components.h"
#include "server/graph/generators.h"
#include "server/graph/locality.h"

namespace k2ga {
namespace {

// The nodes are renumbered, so that nothing can be learned from the order they were made in.
std::shared_ptr<const Graph> Build(NodeId n, std::vector<Edge> edges, Random& random) {
  InlineExecutor executor;
  Meter meter(executor);
  std::vector<NodeId> numbers = AllNodes(Graph(n, {}, meter));
  random.Shuffle(numbers);
  for (Edge& edge : edges) edge = {numbers[edge.source], numbers[edge.target]};
  return std::make_shared<const Graph>(n, edges, meter);
}

int Count(double low, double high, Random& random) {
  return static_cast<int>(random.LogUniform(low, high));
}

NodeId DrawBudget(NodeId n, Random& random) {
  return std::max(1, Count(0.02 * n, 0.25 * n, random));
}

std::vector<Edge> PaperEdges(int index, NodeId n, Random& random) {
  const int links = Count(1, 7, random);
  switch (index % 4) {
    case 0:
      return UniformEdges(n, Count(0.55 * n, 12.0 * n, random), random);
    case 1:
      return PreferentialEdges(n, links, 0, random);
    case 2:
      return PreferentialEdges(n, links, random.Unit(), random);
    default:
      return SmallWorldEdges(n, links, random.LogUniform(0.05, 0.6), random);
  }
}

std::vector<Edge> VariedEdges(int index, NodeId n, Random& random) {
  // Drawn first, since the order in which arguments are evaluated is not fixed.
  const double first = random.Unit();
  const double second = random.Unit();
  const int links = Count(1, 5, random);
  const int edges = Count(1.1 * n, 4.0 * n, random);
  switch (index % 10) {
    case 0:
      return UniformEdges(n, edges * 2 / 3, random);
    case 1:
    case 2:
      return PreferentialEdges(n, links, first, random);
    case 3:
      return SmallWorldEdges(n, links + 1, 0.01 + 0.3 * first * first, random);
    case 4:
      return CommunityEdges(n, int64_t{2} * edges, Count(10, 150, random), 0.1 * first, random);
    case 5:
    case 6:
      return CliqueEdges(n, 2 + 2.5 * first, 0.3 + 0.55 * second, random);
    case 7:
      return GeometricEdges(n, 4.5 + 6 * first, random);
    case 8:
      return RoadEdges(n, 0.55 + 0.4 * first, random);
    default:
      return TreeEdges(n, Count(5, n, random), static_cast<int>(0.5 * first * n), random);
  }
}

std::vector<Edge> LargeEdges(int index, NodeId n, Random& random) {
  const double first = random.Unit();
  const double second = random.Unit();
  switch (index % 11) {
    case 0:
    case 1:
      return TerrainEdges(n, 0.4 + 0.6 * first, 1.5 * second * second, random);
    case 2:
      return GeometricEdges(n, 5.5 + 6 * first, random);
    case 3:
      return RoadEdges(n, 0.6 + 0.4 * first, random);
    case 4:
      return NestedEdges(n, static_cast<int64_t>((2 + 3 * first) * n), 0.4 + 0.35 * second, random);
    case 5:
      return SiteEdges(n, 1 + random.Below(5), 0.002 + 0.1 * first * first, random);
    case 6:
    case 7:
      return CliqueEdges(n, 2 + 3 * first, 0.15 + 0.6 * second, random);
    default:
      return VariedEdges(random.Below(10), n, random);
  }
}

// Adds edges from any node to a few hubs, whose degrees follow a power law.
std::vector<Edge> WithHubs(std::vector<Edge> edges, NodeId n, Random& random) {
  const size_t own = edges.size();
  const int count = Count(0.05 * n, 0.6 * n, random);
  const int hubs = Count(0.002 * n, 0.03 * n, random);
  for (int added = 0; added < count; ++added) {
    const NodeId hub = edges[Count(1, hubs + 1, random) * (own / (hubs + 2))].source;
    edges.push_back({hub, random.Below(n)});
  }
  return edges;
}

std::vector<Edge> HubEdges(int index, NodeId n, Random& random) {
  const double first = random.Unit();
  const double second = random.Unit();
  const auto edges = static_cast<int64_t>((2 + 3 * first) * n);
  switch (index % 7) {
    case 0:
    case 1:
      return CliqueEdges(n, 2 + 3 * first, 0.15 + 0.6 * second, random);
    case 2:
      return SiteEdges(n, 1 + random.Below(5), 0.002 + 0.2 * first * first, random);
    case 3:
      return PreferentialEdges(n, 2 + random.Below(3), 0.5 + 0.5 * first, random);
    case 4:
      return WithHubs(NestedEdges(n, edges, 0.4 + 0.35 * second, random), n, random);
    case 5:
      return WithHubs(CommunityEdges(n, edges, Count(10, 200, random), 0.06 * second, random), n,
                      random);
    default:
      return WithHubs(CliqueEdges(n, 2 + 3 * first, 0.4 + 0.4 * second, random), n, random);
  }
}

// As a solve numbers a large graph.
std::shared_ptr<const Graph> InLocalOrder(const Graph& graph) {
  InlineExecutor executor;
  Meter meter(executor);
  return std::make_shared<const Graph>(graph.Renumbered(LocalOrder(graph, meter), meter));
}

}  // namespace

std::vector<Sample> PaperSamples(int count, Random& random) {
  InlineExecutor executor;
  Meter meter(executor);
  std::vector<Sample> samples;
  for (int index = 0; index < count; ++index) {
    const NodeId n = 100 + random.Below(201);
    auto graph = Build(n, PaperEdges(index, n, random), random);
    const auto components = static_cast<double>(FindComponents(*graph, {}, meter).sizes.size());
    samples.push_back({std::move(graph), std::max(1, static_cast<NodeId>(n / components * 0.3))});
  }
  return samples;
}

std::vector<Sample> VariedSamples(int count, Random& random) {
  std::vector<Sample> samples;
  for (int index = 0; index < count; ++index) {
    const NodeId n = Count(200, 4000, random);
    samples.push_back({Build(n, VariedEdges(index, n, random), random), DrawBudget(n, random)});
  }
  return samples;
}

std::vector<Sample> LargeSamples(int count, Random& random) {
  std::vector<Sample> samples;
  for (int index = 0; index < count; ++index) {
    const NodeId n = Count(2000, 100'000, random);
    auto graph = InLocalOrder(*Build(n, LargeEdges(index, n, random), random));
    // A few nodes hardly change a graph without long cuts, so those get large budgets more often.
    const bool few = index % 11 < 6 || random.Chance(0.25);
    samples.push_back({std::move(graph), few ? Count(5, 0.25 * n, random) : DrawBudget(n, random)});
  }
  return samples;
}

std::vector<Sample> HubSamples(int count, Random& random) {
  std::vector<Sample> samples = LargeSamples(count / 3, random);
  for (int index = 0; std::ssize(samples) < count; ++index) {
    const NodeId n = Count(4000, 80'000, random);
    auto graph = InLocalOrder(*Build(n, HubEdges(index, n, random), random));
    samples.push_back({std::move(graph), Count(0.01 * n, 0.1 * n, random)});
  }
  return samples;
}

absl::StatusOr<std::vector<Sample>> FolderSamples(const std::filesystem::path& folder, int count,
                                                  Random& random) {
  std::vector<std::filesystem::path> paths;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.is_regular_file() && !entry.path().filename().string().starts_with('.')) {
      paths.push_back(entry.path());
    }
  }
  if (paths.size() < 5) {
    return absl::InvalidArgumentError(
        folder.string() + ": " +
        (error ? error.message() : "5 graph files or more are needed to train, validate and test"));
  }
  std::ranges::sort(paths);
  std::vector<std::shared_ptr<const Graph>> graphs;
  for (const std::filesystem::path& path : paths) {
    K2GA_ASSIGN_OR_RETURN(const formats::ParsedGraph parsed, formats::ReadGraphFile(path, {}));
    std::vector<Edge> edges;
    for (const auto [source, target] : parsed.edges) {
      edges.push_back({static_cast<NodeId>(source), static_cast<NodeId>(target)});
    }
    graphs.push_back(Build(static_cast<NodeId>(parsed.names.size()), std::move(edges), random));
  }
  std::vector<Sample> samples;
  for (size_t index = 0; index < std::max<size_t>(count, graphs.size()); ++index) {
    const auto& graph = graphs[index % graphs.size()];
    samples.push_back({graph, DrawBudget(graph->node_count(), random)});
  }
  return samples;
}

Split SplitSamples(const std::vector<Sample>& samples, Random& random) {
  std::map<const Graph*, size_t> turn;
  for (const Sample& sample : samples) turn.emplace(sample.graph.get(), turn.size());
  Split split;
  std::vector<std::vector<Sample>*> sides(turn.size(), &split.training);
  for (size_t i = 0; i < turn.size() / 5; ++i) {
    sides[2 * i] = &split.validation;
    sides[2 * i + 1] = &split.test;
  }
  random.Shuffle(sides);
  for (const Sample& sample : samples) sides[turn[sample.graph.get()]]->push_back(sample);
  return split;
}

}  // namespace k2ga

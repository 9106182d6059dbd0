// Reads a node count, a budget and edges from standard input. Prints, for each node, its closeness,
// betweenness and clustering, then the model features that the arguments name.
#include <iomanip>
#include <iostream>

#include "server/graph/centrality.h"
#include "server/model/features.h"

int main(int argc, char** argv) {
  k2ga::NodeId n = 0;
  k2ga::NodeId budget = 0;
  std::cin >> n >> budget;
  std::vector<k2ga::Edge> edges;
  for (k2ga::Edge edge{}; std::cin >> edge.source >> edge.target;) edges.push_back(edge);
  k2ga::InlineExecutor executor(2);
  k2ga::Meter meter(executor);
  const k2ga::Graph graph(n, edges, meter);
  const std::vector<std::string> names(argv + 1, argv + argc);
  const k2ga::PathCentralities paths = k2ga::ComputePathCentralities(graph, executor);
  const std::vector<double> clustering = k2ga::ComputeClustering(graph, meter);
  const std::vector<float> features = k2ga::ComputeFeatures(graph, budget, names, executor);
  std::cout << std::setprecision(17);
  for (k2ga::NodeId node = 0; node < n; ++node) {
    std::cout << paths.closeness[node] << ' ' << paths.betweenness[node] << ' ' << clustering[node];
    for (size_t i = 0; i < names.size(); ++i) std::cout << ' ' << features[node * names.size() + i];
    std::cout << '\n';
  }
}

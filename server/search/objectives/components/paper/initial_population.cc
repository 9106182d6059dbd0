#include "server/search/objectives/components/paper/initial_population.h"

#include "server/graph/peeling.h"

namespace k2ga {

std::vector<NodeId> PredictedNodes(std::span<const float> scores) {
  std::vector<NodeId> nodes;
  for (NodeId node = 0; node < std::ssize(scores); ++node) {
    if (scores[node] > 0.5F) nodes.push_back(node);
  }
  return nodes;
}

std::vector<float> DegreePrior(const Graph& graph, NodeId budget) {
  std::vector<float> scores = Degrees(graph);
  const std::vector<NodeId> predicted =
      HighestScored(scores, std::min(2 * budget, graph.node_count()));
  for (float& score : scores) score = 0.5F * score / (score + 1);
  for (const NodeId node : predicted) scores[node] += 0.5F;
  return scores;
}

std::vector<NodeId> DrawInitialNodes(const Subproblem& subproblem,
                                     std::span<const NodeId> predicted, Random& random) {
  std::vector<NodeId> nodes(predicted.begin(), predicted.end());
  random.Shuffle(nodes);
  if (std::ssize(nodes) < subproblem.budget) {
    const std::vector<uint8_t> taken = Flags(subproblem.graph, predicted);
    std::vector<NodeId> others = AllNodes(subproblem.graph);
    std::erase_if(others, [&](NodeId node) { return taken[node] != 0; });
    random.Shuffle(others);
    nodes.insert(nodes.end(), others.begin(), others.end());
  }
  nodes.resize(subproblem.budget);
  return nodes;
}

}  // namespace k2ga

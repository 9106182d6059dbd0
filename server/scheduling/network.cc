#include "server/scheduling/network.h"

#include <algorithm>

#include "server/search/problem/counting/census.h"
#include "server/search/problem/expansion.h"

namespace k2ga {
namespace {

// The hub joins components that no path of the caller's does.
Components WithoutHub(const Graph& graph, const Components& left, Meter& meter) {
  std::vector<NodeId> removed = AllNodes(graph);
  std::erase_if(removed, [&](NodeId node) {
    return left.of_node[node] != Components::kRemoved && node + 1 < graph.node_count();
  });
  return FindComponents(graph, removed, meter);
}

Connectivity SummariseParts(const Network& network, const Components& left, Meter& meter) {
  const NodeId n = network.graph.node_count();
  std::vector<NodeId> sizes = network.expanded ? left.Populations(n) : left.sizes;
  // A link between two removed nodes is no component.
  std::erase(sizes, 0);
  Connectivity summary{Measure().Of(sizes), std::ssize(sizes), {}};
  summary.largest.resize(std::min<int64_t>(summary.components, Connectivity::kListed));
  std::ranges::partial_sort_copy(sizes, summary.largest, std::greater());
  if (network.weights.given()) {
    summary.weighted_pairs = CountFigure(Objective::kPairs, network.weights, n, left, meter).amount;
    summary.heaviest = HeaviestComponents(network.weights, n, left, summary.largest.size(), meter);
  }
  return summary;
}

}  // namespace

void Network::Complete(Meter& meter) {
  if (!weights.given() && !sources && !links) return;
  expanded = Expand(graph, weights.units(), links ? &*links : nullptr,
                    sources ? &*sources : nullptr, meter);
}

int64_t Network::Bytes() const {
  // With its decimal, where that is kept.
  constexpr size_t kPerWeight = 48;
  size_t bytes = sizeof(NodeId) * (graph.traversal_work() + given_index.size()) +
                 2 * sizeof(double) * places.x.size() + kPerWeight * weights.units().size();
  // With its weights and links.
  if (expanded) bytes += 2 * sizeof(NodeId) * expanded->traversal_work();
  for (const std::string& name : names) bytes += sizeof(std::string) + name.size();
  return static_cast<int64_t>(bytes);
}

Amount Connectivity::FigureOf(Objective objective) const {
  switch (objective) {
    case Objective::kPairs:
      return weighted_pairs.value_or(pairs_within.value_or(connected_pairs));
    case Objective::kLargestComponent:
      if (largest.empty()) return 0;
      return heaviest.empty() ? largest[0] : heaviest[0];
    case Objective::kComponents:
      return static_cast<Amount>(components);
    case Objective::kSupplied:
      return supplied.value_or(0);
  }
  Unreachable();
}

Connectivity Summarise(const Network& network, const Components& left, Meter& meter) {
  if (!network.sources) return SummariseParts(network, left, meter);
  Connectivity summary =
      SummariseParts(network, WithoutHub(network.searched(), left, meter), meter);
  summary.supplied =
      CountFigure(Objective::kSupplied, network.weights, network.graph.node_count(), left, meter)
          .amount;
  return summary;
}

}  // namespace k2ga

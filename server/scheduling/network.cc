#include "server/scheduling/network.h"

#include <algorithm>

#include "server/graph/strong_components.h"
#include "server/problem/census.h"
#include "server/problem/expansion.h"

namespace k2ga {
namespace {

// Puts the super-source back, which joins the components of all sources.
void JoinSources(std::span<const NodeId> sources, Components& left) {
  const auto supplied = static_cast<int32_t>(left.sizes.size());
  std::vector<bool> has_source(supplied);
  for (const NodeId source : sources) {
    if (left.of_node[source] != Components::kRemoved) has_source[left.of_node[source]] = true;
  }
  for (int32_t& index : left.of_node) {
    if (index != Components::kRemoved && has_source[index]) index = supplied;
  }
  left.of_node.back() = supplied;
  left.sizes.push_back(0);  // A census weighs the components anew.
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
    summary.weighted_pairs = CountFigure(Statistic::kPairs, network.weights, n, left, meter).amount;
    summary.heaviest = HeaviestComponents(network.weights, n, left, summary.largest.size(), meter);
  }
  return summary;
}

}  // namespace

void Network::Complete(Meter& meter) {
  if (weights.given() || sources || links) {
    expanded = Expand(graph, weights.units(), links ? &*links : nullptr,
                      sources ? &*sources : nullptr, meter);
  }
  if (!directed()) return;
  arrows = std::make_shared<const Digraph>(wiring->Arrows(
      searched().node_count(), links ? std::optional(graph.node_count()) : std::nullopt, meter));
}

int64_t Network::Bytes() const {
  // With its decimal, where that is kept.
  constexpr size_t kPerWeight = 48;
  constexpr size_t kPerFlowItem = 600;
  size_t bytes = sizeof(NodeId) * (graph.traversal_work() + given_index.size()) +
                 2 * sizeof(double) * places.x.size() + kPerWeight * weights.units().size();
  // With its weights and links.
  if (expanded) bytes += 2 * sizeof(NodeId) * expanded->traversal_work();
  // With what its objective keeps: the arcs that are on a cycle, or the flow.
  if (arrows) bytes += sizeof(NodeId) * arrows->pass() * 2;
  if (wiring) bytes += (flow ? kPerFlowItem : 16) * (wiring->links.size() + graph.node_count());
  for (const std::string& name : names) bytes += sizeof(std::string) + name.size();
  return static_cast<int64_t>(bytes);
}

Amount Connectivity::FigureOf(Statistic statistic) const {
  if (served || intact) return served ? *served : *intact;
  switch (statistic) {
    case Statistic::kPairs:
      return weighted_pairs.value_or(pairs_within.value_or(connected_pairs));
    case Statistic::kLargestComponent:
      if (largest.empty()) return 0;
      return heaviest.empty() ? largest[0] : heaviest[0];
    case Statistic::kComponents:
      return static_cast<Amount>(components);
    case Statistic::kSupplied:
      return supplied.value_or(0);
  }
  Unreachable();
}

Components ComponentsWithout(const Network& network, std::vector<NodeId> removed, Meter& meter) {
  // The super-source joins components that no path of the caller's does.
  if (network.sources) removed.push_back(network.searched().node_count() - 1);
  if (network.arrows)
    return FindStrongComponents(*network.arrows, network.searched(), removed, meter);
  return FindComponents(network.searched(), removed, meter);
}

std::vector<uint8_t> SuppliedNodes(const Network& network, const Components& left, Meter& meter) {
  std::vector<uint8_t> removed;
  for (const int32_t index : left.of_node) removed.push_back(index == Components::kRemoved ? 1 : 0);
  return Reached(*network.arrows, network.sources.value_or(std::vector<NodeId>()), removed, meter);
}

Connectivity Summarise(const Network& network, Components left, Meter& meter) {
  Connectivity summary = SummariseParts(network, left, meter);
  if (!network.sources) return summary;
  if (network.arrows) {
    summary.supplied = WeighFlagged(network.weights, network.graph.node_count(),
                                    SuppliedNodes(network, left, meter), meter)
                           .amount;
    return summary;
  }
  JoinSources(*network.sources, left);
  summary.supplied =
      CountFigure(Statistic::kSupplied, network.weights, network.graph.node_count(), left, meter)
          .amount;
  return summary;
}

}  // namespace k2ga

#include "server/scheduling/losses.h"

#include <algorithm>
#include <numeric>

#include "server/search/objectives/directed/intact_objective.h"

namespace k2ga {
namespace {

// A flag for each of the caller's nodes that is not cut off.
std::vector<uint8_t> Unharmed(const Instance& instance, std::span<const NodeId> removed,
                              const Components& left, Meter& meter) {
  const Network& network = instance.network;
  const NodeId n = network.graph.node_count();
  if (instance.intact) return Intact(*network.arrows, removed, meter);
  if (network.sources) {
    const std::vector<uint8_t> before = Reached(*network.arrows, *network.sources, {}, meter);
    std::vector<uint8_t> flags = SuppliedNodes(network, left, meter);
    for (NodeId node = 0; node < n; ++node) flags[node] |= before[node] ^ 1;
    return flags;
  }
  const Components whole = ComponentsWithout(network, {}, meter);
  std::vector<int32_t> heaviest(whole.sizes.size(), Components::kRemoved);
  for (NodeId node = 0; node < n; ++node) {
    const int32_t piece = left.of_node[node];
    int32_t& best = heaviest[whole.of_node[node]];
    if (piece != Components::kRemoved &&
        (best == Components::kRemoved || left.sizes[piece] > left.sizes[best]))
      best = piece;
  }
  std::vector<uint8_t> flags(n);
  for (NodeId node = 0; node < n; ++node)
    flags[node] = left.of_node[node] == heaviest[whole.of_node[node]] ? 1 : 0;
  return flags;
}

}  // namespace

std::vector<CutGroup> DirectedCuts(const Instance& instance, std::span<const NodeId> removed,
                                   const Components& left, Meter& meter) {
  const Network& network = instance.network;
  const Graph& graph = network.searched();
  const NodeId n = network.graph.node_count();
  const std::vector<uint8_t> unharmed = Unharmed(instance, removed, left, meter);
  const auto is_unharmed = [&](NodeId node) { return unharmed[node] != 0; };
  std::vector<NodeId> left_out = AllNodes(graph);
  std::erase_if(left_out, [&](NodeId node) {
    if (left.of_node[node] == Components::kRemoved) return false;
    return node < n ? !is_unharmed(node)
                    : std::ranges::none_of(graph.Neighbours(node), is_unharmed);
  });
  // What is removed is itself lost to supply, and itself broken.
  const std::optional<std::vector<NodeId>> counts_own =
      instance.intact ? std::vector<NodeId>() : network.sources;
  const RealNodes real{n, network.weights.amounts(), counts_own, /*only_cut_off=*/true};
  return GroupIntoCuts(graph, real, removed, FindComponents(graph, left_out, meter), meter);
}

CutGroup CutOfShedding(const Instance& instance, size_t size, const Shedding& shedding) {
  CutGroup cut{.members = std::vector<int32_t>(size),
               .cut_off = instance.before.FigureOf(instance.statistic) - shedding.served,
               .nodes = std::ssize(shedding.losses),
               .pieces = shedding.losses.empty() ? 0 : 1};
  std::iota(cut.members.begin(), cut.members.end(), 0);
  for (size_t i = 0; i < std::min(CutGroup::kNamed, shedding.losses.size()); ++i)
    cut.heaviest.push_back(shedding.losses[i].node);
  return cut;
}

}  // namespace k2ga

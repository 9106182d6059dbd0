#include "server/search/objectives/components/multilevel/folded_graph.h"

#include <algorithm>
#include <numeric>

#include "server/graph/clique_cover.h"
#include "server/graph/components.h"
#include "server/graph/cut_tree.h"
#include "server/graph/disjoint_sets.h"

namespace k2ga {
namespace {

// The nodes that get no net. One is folded only if a node that separates as much is no dearer.
struct Folds {
  std::vector<uint8_t> folded;
  std::vector<Mass> carried;  // By each node, with the light pieces that hang on it.
  std::vector<uint8_t> hanging;
};

// Trees, and any other light piece that hangs on one node.
Folds FoldPendants(const Graph& graph, const Costs& costs, Mass light, Meter& meter) {
  const NodeId n = graph.node_count();
  Folds folds{std::vector<uint8_t>(n), std::vector<Mass>(n), std::vector<uint8_t>(n)};
  for (NodeId node = 0; node < n; ++node) folds.carried[node] = graph.WeightOf(node);
  if (light < 2) return folds;
  CutTree cuts(graph);
  std::vector<NodeId> anchors;
  for (NodeId root = 0; root < n; ++root) {
    if (!cuts.IsOpen(root)) continue;
    const std::span<const CutTree::Visit> walk = cuts.Walk(root, meter);
    anchors.assign(walk.size(), kNoNode);
    for (size_t i = 1; i < walk.size(); ++i) {
      const CutTree::Visit& visit = walk[i];
      anchors[i] = anchors[visit.parent];
      if (anchors[i] == kNoNode && visit.hangs_on_parent() && visit.subtree <= light &&
          !costs.IsProtected(walk[visit.parent].node))
        anchors[i] = walk[visit.parent].node;
      if (anchors[i] == kNoNode) continue;
      folds.hanging[visit.node] = 1;
      folds.folded[visit.node] = costs.Of(visit.node) >= costs.Of(anchors[i]) ? 1 : 0;
      folds.carried[anchors[i]] += graph.WeightOf(visit.node);
    }
  }
  return folds;
}

// Walks each chain from a junction, and leaves a node in each light stretch.
void FoldChains(const Graph& graph, const Costs& costs, Mass light, Folds& folds, Meter& meter) {
  std::vector<uint8_t> ahead(graph.node_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    meter.Spend(2 + graph.Degree(node));
    // No local move could shift a removed link along a chain afterwards.
    if (graph.WeightOf(node) == 0) continue;
    const auto stays = [&](NodeId other) { return folds.hanging[other] == 0; };
    ahead[node] = stays(node) && std::ranges::count_if(graph.Neighbours(node), stays) == 2 ? 1 : 0;
  }
  const std::vector<uint8_t> in_chain = ahead;
  const auto is_ahead = [&](NodeId node) { return ahead[node] != 0; };
  for (NodeId junction = 0; junction < graph.node_count(); ++junction) {
    meter.Spend(2 + graph.Degree(junction));
    if (in_chain[junction] != 0 || folds.hanging[junction] != 0) continue;
    for (NodeId node : graph.Neighbours(junction)) {
      Mass stretch = 0;
      for (Cost behind = costs.Of(junction); is_ahead(node);) {
        meter.Spend(6 + graph.Degree(node));
        ahead[node] = 0;
        stretch += folds.carried[node];
        if (stretch <= light && costs.Of(node) >= behind) {
          folds.folded[node] = 1;
        } else {
          stretch = 0;
          behind = costs.Of(node);
        }
        const std::span<const NodeId> neighbours = graph.Neighbours(node);
        if (const auto next = std::ranges::find_if(neighbours, is_ahead); next != neighbours.end())
          node = *next;
      }
    }
  }
}

std::vector<uint8_t> ChooseFolded(const Graph& graph, const Costs& costs, Mass light,
                                  Meter& meter) {
  Folds folds = FoldPendants(graph, costs, light, meter);
  FoldChains(graph, costs, light, folds, meter);
  for (NodeId node = 0; node < graph.node_count(); ++node)
    folds.folded[node] |= costs.IsProtected(node) ? 1 : 0;
  return std::move(folds.folded);
}

// Unites the cliques around each folded node.
Grouping MergeCliques(const CliqueCover& cover, std::vector<uint8_t> folded, Meter& meter) {
  // While one twin stays, removing the others separates nothing.
  for (size_t node = 0; node < folded.size(); ++node) folded[cover.listed_as[node]] |= folded[node];
  DisjointSets sets(cover.size());
  std::vector<int32_t> first_clique(folded.size(), kNone);
  for (int32_t clique = 0; clique < cover.size(); ++clique) {
    meter.Spend(3 * std::ssize(cover[clique]));
    for (const NodeId node : cover[clique]) {
      if (folded[node] == 0) continue;
      if (first_clique[node] == kNone) first_clique[node] = clique;
      sets.Unite(first_clique[node], clique);
    }
  }
  auto [of_clique, count] = std::move(sets).Number();
  return {std::move(of_clique), count};
}

// For each node, the groups of its cliques.
struct Memberships {
  Memberships(const CliqueCover& cover, const Grouping& groups, NodeId node_count, Meter& meter)
      : starts(node_count + 1, 0), items(cover.members.size()) {
    for (int32_t clique = 0; clique < cover.size(); ++clique) {
      meter.Spend(std::ssize(cover[clique]));
      for (const NodeId node : cover[clique]) ++starts[node];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (int32_t clique = 0; clique < cover.size(); ++clique) {
      meter.Spend(3 * std::ssize(cover[clique]));
      for (const NodeId node : cover[clique]) items[--starts[node]] = groups.of_vertex[clique];
    }
  }

  [[nodiscard]] std::span<const int32_t> Of(NodeId node) const {
    return {items.data() + starts[node], items.data() + starts[node + 1]};
  }
  [[nodiscard]] bool HasSeveral(NodeId node) const {
    return std::ranges::adjacent_find(Of(node), std::not_equal_to()) != Of(node).end();
  }

  std::vector<int32_t> starts;
  std::vector<int32_t> items;
};

// Each group's vertex, numbered in the order of the nodes so as to keep their locality. The groups
// that hang on one node alone share a vertex, or every leaf of a hub would have its own.
Grouping NumberVertices(const Memberships& memberships, int32_t group_count, NodeId node_count,
                        Meter& meter) {
  constexpr NodeId kSeveral = -2;
  std::vector<NodeId> hangs_on(group_count, kNoNode);
  for (NodeId node = 0; node < node_count; ++node) {
    meter.Spend(2 + 2 * std::ssize(memberships.Of(node)));
    if (!memberships.HasSeveral(node)) continue;
    for (const int32_t group : memberships.Of(node)) {
      hangs_on[group] = hangs_on[group] == kNoNode || hangs_on[group] == node ? node : kSeveral;
    }
  }
  Grouping vertices{std::vector<int32_t>(group_count, kNone)};
  for (NodeId node = 0; node < node_count; ++node) {
    const std::span<const int32_t> groups = memberships.Of(node);
    meter.Spend(2 + 2 * std::ssize(groups));
    // The centre of a star would be left with one pin, and so without a net.
    const bool centre =
        std::ranges::all_of(groups, [&](int32_t group) { return hangs_on[group] == node; });
    VertexId pendant = kNone;
    for (const int32_t group : groups) {
      VertexId& vertex = vertices.of_vertex[group];
      if (vertex != kNone) continue;
      const bool shares = hangs_on[group] == node && !centre;
      vertex = shares && pendant != kNone ? pendant : vertices.count++;
      if (shares) pendant = vertex;
    }
  }
  return vertices;
}

}  // namespace

FoldedGraph::FoldedGraph(const Graph& graph, const Costs& costs, Mass light, Meter& meter)
    : graph_(graph),
      net_of_node_(graph.node_count(), kNone),
      home_of_node_(graph.node_count(), kNone) {
  const NodeId n = graph.node_count();
  const CliqueCover cover = CoverWithCliques(graph, meter);
  const Grouping groups = MergeCliques(cover, ChooseFolded(graph, costs, light, meter), meter);
  const Memberships memberships(cover, groups, n, meter);
  const Grouping vertices = NumberVertices(memberships, groups.count, n, meter);

  // A heavy node can be worth removing even if it separates nothing.
  constexpr double kHeavy = 4;  // Times the usual weight, so that few nodes get an extra vertex.
  const auto is_heavy = [&](NodeId node) {
    return graph.WeightOf(node) >
               std::max(static_cast<double>(light), kHeavy * graph.usual_weight()) &&
           graph.Degree(node) > 0 && !costs.IsProtected(node);
  };
  const auto heavy = graph.weighted() ? std::ranges::count_if(AllNodes(graph), is_heavy) : 0;
  Hypergraph::Builder builder(vertices.count + static_cast<VertexId>(heavy), n);
  VertexId next_handle = vertices.count;
  Value own_pairs = 0;
  for (NodeId node = 0; node < n; ++node) {
    const std::span<const int32_t> own = memberships.Of(cover.listed_as[node]);
    meter.Spend(15 + 2 * std::ssize(own));
    for (const int32_t group : own) {
      home_of_node_[node] = vertices.of_vertex[group];
      builder.AddPin(home_of_node_[node]);
    }
    if (is_heavy(node)) builder.AddPin(next_handle++);
    const Weight weight = graph.WeightOf(node);
    if (!own.empty()) own_pairs += Pairs(weight);
    // A free node still holds its neighbours together a little.
    const auto bond = static_cast<float>(1e-3 + static_cast<double>(costs.Of(node)) / costs.mean());
    net_of_node_[node] = builder.EndNet({costs.Of(node), weight, bond, Pairs(weight)});
  }
  hypergraph_ = std::move(builder).Build(own_pairs, meter);
}

std::vector<NodeId> FoldedGraph::UnfoldedNodes() const {
  std::vector<NodeId> nodes = AllNodes(graph_);
  std::erase_if(nodes, [&](NodeId node) { return net_of_node_[node] == kNone; });
  return nodes;
}

std::vector<NodeId> FoldedGraph::CutNodes(std::span<const int32_t> parts, Meter& meter) const {
  std::vector<NodeId> nodes;
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    if (net_of_node_[node] == kNone) continue;
    const std::span<const VertexId> pins = hypergraph_->Pins(net_of_node_[node]);
    meter.Spend(2 + std::ssize(pins));
    if (std::ranges::any_of(pins, [&](VertexId pin) { return parts[pin] != parts[pins[0]]; }))
      nodes.push_back(node);
  }
  return nodes;
}

Grouping FoldedGraph::PartsWithout(std::span<const NodeId> removed, Meter& meter) const {
  const Components left = FindComponents(graph_, removed, meter);
  std::vector<int32_t> component(hypergraph_->vertex_count(), kNone);
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    const int32_t own = left.of_node[node];
    if (own == Components::kRemoved || home_of_node_[node] == kNone) continue;
    if (net_of_node_[node] == kNone) {
      if (component[home_of_node_[node]] == kNone) component[home_of_node_[node]] = own;
      continue;
    }
    meter.Spend(2 + std::ssize(hypergraph_->Pins(net_of_node_[node])));
    for (const VertexId pin : hypergraph_->Pins(net_of_node_[node])) component[pin] = own;
  }
  meter.Spend(hypergraph_->vertex_count());
  Grouping parts{std::move(component)};
  std::vector<int32_t> numbers(left.sizes.size(), kNone);
  for (int32_t& part : parts.of_vertex) {
    if (part != kNone && numbers[part] == kNone) numbers[part] = parts.count++;
    part = part == kNone ? parts.count++ : numbers[part];
  }
  return parts;
}

}  // namespace k2ga

#include "client/formats/writers/aftermath.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <numeric>
#include <span>

#include "client/formats/writers/arrows.h"

namespace k2ga::formats {
namespace {

// Marks the answer's edges, and gives the others that remain the component 0 for now.
std::vector<Aftermath::Item> MarkEdges(const ParsedGraph& graph, const Damage& damage,
                                       std::span<const Aftermath::Item> nodes) {
  absl::flat_hash_map<uint64_t, Aftermath::Item> absent;
  for (const ParsedEdge edge : damage.gone_edges) absent[edge.Key()] = {};
  for (size_t i = 0; i < damage.edges.size(); ++i)
    absent[damage.edges[i].Key()] = {true, -1, i < damage.impacts.size() ? damage.impacts[i] : 0};
  std::vector<Aftermath::Item> edges;
  for (const ParsedEdge edge : graph.edges) {
    const auto found = absent.find(edge.Key());
    edges.push_back(found != absent.end()
                        ? found->second
                        : Aftermath::Item{.component = std::min(nodes[edge.source].component,
                                                                nodes[edge.target].component)});
  }
  absl::flat_hash_set<uint64_t> limiting;
  for (const ParsedEdge edge : damage.limiting) limiting.insert(edge.Key());
  for (size_t i = 0; i < edges.size() && !limiting.empty(); ++i)
    edges[i].limiting = limiting.contains(graph.edges[i].Key());
  return edges;
}

// The nodes that nothing of the answer leads to.
std::vector<uint32_t> IntactNodes(const ParsedGraph& graph, const Damage& damage,
                                  const Arrows& kept, const Aftermath& marked) {
  absl::flat_hash_set<uint64_t> gone;
  for (const ParsedEdge edge : damage.gone_edges) gone.insert(edge.Key());
  std::vector<uint32_t> hit;
  for (size_t i = 0; i < graph.edges.size(); ++i) {
    if (gone.contains(graph.edges[i].Key())) continue;
    ForEachArc(graph, graph.edges[i], [&](uint32_t from, uint32_t to) {
      if (marked.edges[i].removed || marked.nodes[from].removed) hit.push_back(to);
    });
  }
  std::vector<bool> broken(graph.names.size());
  for (const uint32_t node : kept.Reached(hit)) broken[node] = true;
  std::vector<uint32_t> intact;
  for (uint32_t node = 0; node < broken.size(); ++node) {
    if (!broken[node]) intact.push_back(node);
  }
  return intact;
}

}  // namespace

Aftermath::Aftermath(const ParsedGraph& graph, const Damage& damage)
    : nodes(graph.names.size(), {.component = 0}) {
  for (const uint32_t node : damage.gone_nodes) nodes[node] = {};
  for (size_t i = 0; i < damage.nodes.size(); ++i)
    nodes[damage.nodes[i]] = {true, -1, i < damage.impacts.size() ? damage.impacts[i] : 0};
  edges = MarkEdges(graph, damage, nodes);

  std::vector<uint32_t> parent(nodes.size());
  std::iota(parent.begin(), parent.end(), 0);
  std::vector<uint32_t> by_size = parent;
  const auto find = [&](uint32_t node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  std::vector<uint32_t> fed = damage.sources;
  if (graph.directed) {
    const Arrows kept(graph, [&](size_t edge) { return edges[edge].component == 0; });
    parent = kept.Representatives();
    std::erase_if(fed, [&](uint32_t source) { return nodes[source].component < 0; });
    fed = damage.needs_all ? IntactNodes(graph, damage, kept, *this) : kept.Reached(fed);
  }
  for (size_t i = 0; i < edges.size() && !graph.directed; ++i) {
    if (edges[i].component == 0) parent[find(graph.edges[i].source)] = find(graph.edges[i].target);
  }
  std::vector<Component> at_root(nodes.size());
  for (uint32_t node = 0; node < nodes.size(); ++node) {
    if (nodes[node].component < 0) continue;
    ++at_root[find(node)].nodes;
    at_root[find(node)].weight += damage.weights.empty() ? 1 : damage.weights[node];
  }
  for (const uint32_t node : fed) at_root[find(node)].supplied = true;
  std::erase_if(by_size, [&](uint32_t root) { return at_root[root].nodes == 0; });
  std::ranges::stable_sort(by_size, std::greater(),
                           [&](uint32_t root) { return at_root[root].nodes; });
  std::vector<int64_t> rank(nodes.size(), -1);
  for (const uint32_t root : by_size) {
    rank[root] = std::ssize(components);
    components.push_back(at_root[root]);
  }
  for (uint32_t node = 0; node < nodes.size(); ++node) nodes[node].component = rank[find(node)];
  for (size_t i = 0; i < edges.size(); ++i) {
    const auto [source, target] = graph.edges[i];
    if (edges[i].component == 0)
      edges[i].component = nodes[graph.reversed ? target : source].component;
  }
}

}  // namespace k2ga::formats

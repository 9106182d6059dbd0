#include "server/rpc/graph_request.h"

#include <absl/strings/escaping.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <bit>

#include "common/status_macros.h"

namespace k2ga {
namespace {

// Looking a name up costs about this many edge looks.
constexpr Work kNameWork = 20;

// Short enough for gRPC's trailers, and without control characters.
std::string Quote(std::string_view name) {
  constexpr size_t kMaxBytes = 120;
  size_t end = std::min(name.size(), kMaxBytes);
  while (end < name.size() && (name[end] & 0xC0) == 0x80) --end;  // Within a UTF-8 sequence.
  return absl::StrFormat("\"%s%s\"", absl::Utf8SafeCEscape({name.data(), end}),
                         end < name.size() ? "..." : "");
}

absl::Status PastLimit(uint64_t count, const char* what, int64_t limit) {
  return absl::ResourceExhaustedError(absl::StrFormat(
      "the graph has %d %s; the server's limit is %d (--max-%s)", count, what, limit, what));
}

template <typename Form>
absl::Status CheckEdgeCount(const Form& graph, const char* field, const Limits& limits) {
  if (graph.sources_size() != graph.targets_size()) {
    return absl::InvalidArgumentError(
        absl::StrFormat("%s.sources has %d entries and %s.targets has %d; each edge needs both",
                        field, graph.sources_size(), field, graph.targets_size()));
  }
  if (graph.sources_size() <= limits.max_edges) return absl::OkStatus();
  return PastLimit(graph.sources_size(), "edges", limits.max_edges);
}

absl::Status OutOfRange(const std::string& field, int position, uint32_t node, NodeId count) {
  return absl::InvalidArgumentError(absl::StrFormat(
      "%s[%d] is %d, but graph.indexed.node_count is %d, and nodes are numbered from 0", field,
      position, node, count));
}

}  // namespace

absl::StatusOr<Footprint> CheckGraphSize(const v1::Graph& graph, const Limits& limits) {
  if (graph.has_named()) {
    const v1::NamedGraph& named = graph.named();
    K2GA_RETURN_IF_ERROR(CheckEdgeCount(named, "graph.named", limits));
    const int64_t edges = named.sources_size();
    return Footprint{std::min(limits.max_nodes, 2 * edges + named.nodes_size()), edges};
  }
  if (!graph.has_indexed()) {
    return absl::InvalidArgumentError("graph is missing: set graph.indexed or graph.named");
  }
  const v1::IndexedGraph& indexed = graph.indexed();
  if (indexed.node_count() > static_cast<uint64_t>(limits.max_nodes)) {
    return PastLimit(indexed.node_count(), "nodes", limits.max_nodes);
  }
  K2GA_RETURN_IF_ERROR(CheckEdgeCount(indexed, "graph.indexed", limits));
  const auto nodes = static_cast<int64_t>(indexed.node_count());
  if (indexed.labels_size() != 0 && indexed.labels_size() != nodes) {
    return absl::InvalidArgumentError(
        absl::StrFormat("graph.indexed.labels has %d entries; it needs none, or %d: one a node",
                        indexed.labels_size(), nodes));
  }
  return Footprint{nodes, indexed.sources_size()};
}

absl::StatusOr<GraphRequest> GraphRequest::Read(const v1::Graph& graph, const Limits& limits,
                                                Meter& meter) {
  GraphRequest request;
  request.named_ = graph.has_named();
  K2GA_RETURN_IF_ERROR(request.named_ ? request.ReadNamed(graph.named(), limits, meter)
                                      : request.ReadIndexed(graph.indexed(), meter));
  return request;
}

absl::Status GraphRequest::ReadIndexed(const v1::IndexedGraph& graph, Meter& meter) {
  node_count_ = static_cast<NodeId>(graph.node_count());
  names_.assign(graph.labels().begin(), graph.labels().end());
  edges_.reserve(graph.sources_size());
  for (int i = 0; i < graph.sources_size(); ++i) {
    meter.Spend(1);
    const uint32_t source = graph.sources(i);
    const uint32_t target = graph.targets(i);
    if (source >= graph.node_count()) {
      return OutOfRange("graph.indexed.sources", i, source, node_count_);
    }
    if (target >= graph.node_count()) {
      return OutOfRange("graph.indexed.targets", i, target, node_count_);
    }
    edges_.push_back({static_cast<NodeId>(source), static_cast<NodeId>(target)});
  }
  return absl::OkStatus();
}

absl::Status GraphRequest::ReadNamed(const v1::NamedGraph& graph, const Limits& limits,
                                     Meter& meter) {
  const auto intern = [&](std::string_view name) {
    meter.Spend(kNameWork);
    const auto [entry, added] = index_of_.try_emplace(name, node_count_);
    if (added) {
      names_.push_back(name);
      ++node_count_;
    }
    return entry->second;
  };
  for (int i = 0; i < graph.nodes_size() && node_count_ <= limits.max_nodes; ++i) {
    intern(graph.nodes(i));
  }
  edges_.reserve(graph.sources_size());
  for (int i = 0; i < graph.sources_size() && node_count_ <= limits.max_nodes; ++i) {
    edges_.push_back({intern(graph.sources(i)), intern(graph.targets(i))});
  }
  if (node_count_ <= limits.max_nodes) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrFormat(
      "the graph has more nodes than the server's limit of %d (--max-nodes)", limits.max_nodes));
}

absl::StatusOr<std::vector<NodeId>> GraphRequest::Resolve(const v1::NodeList& list,
                                                          const std::string& field,
                                                          Meter& meter) const {
  if (named_ && list.indices_size() > 0) {
    return absl::InvalidArgumentError(field + ".indices is set, but the graph is named: use names");
  }
  // An answer about a labelled graph has both, and may be passed back as it is.
  if (!named_ && list.names_size() > 0 && list.names_size() != list.indices_size()) {
    return absl::InvalidArgumentError(field +
                                      ".names is set, but the graph is indexed: use indices");
  }
  std::vector<NodeId> nodes;
  for (int i = 0; i < list.indices_size(); ++i) {
    if (list.indices(i) >= static_cast<uint32_t>(node_count_)) {
      return OutOfRange(field + ".indices", i, list.indices(i), node_count_);
    }
    nodes.push_back(static_cast<NodeId>(list.indices(i)));
  }
  for (int i = 0; named_ && i < list.names_size(); ++i) {
    meter.Spend(kNameWork);
    const auto found = index_of_.find(list.names(i));
    if (found == index_of_.end()) {
      return absl::InvalidArgumentError(absl::StrFormat(
          "%s.names[%d] is %s, which is not a node of the graph", field, i, Quote(list.names(i))));
    }
    nodes.push_back(found->second);
  }
  return nodes;
}

absl::StatusOr<std::vector<NodeId>> GraphRequest::ResolveSet(const v1::NodeList& list,
                                                             const std::string& field,
                                                             Meter& meter) const {
  K2GA_ASSIGN_OR_RETURN(std::vector<NodeId> nodes, Resolve(list, field, meter));
  // Through a bitmap, since sorting 64 large starts would take longer than many a solve.
  std::vector<uint64_t> words(node_count_ / 64 + 1, 0);
  for (const NodeId node : nodes) words[node / 64] |= uint64_t{1} << (node % 64);
  meter.Spend(std::ssize(nodes) + std::ssize(words));
  nodes.clear();
  for (NodeId at = 0; at < std::ssize(words); ++at) {
    for (uint64_t word = words[at]; word != 0; word &= word - 1)
      nodes.push_back(64 * at + std::countr_zero(word));
  }
  return nodes;
}

std::string GraphRequest::Describe(NodeId node) const {
  return names_.empty() ? std::to_string(node) : Quote(names_[node]);
}

Network GraphRequest::Build(std::span<const NodeId> gone, Meter& meter) {
  std::vector<Edge> edges = std::move(edges_);
  std::vector<NodeId> given_index;
  if (!gone.empty()) {
    std::vector<NodeId> renumbered(node_count_, 0);
    for (const NodeId node : gone) renumbered[node] = kNoNode;
    for (NodeId node = 0; node < node_count_; ++node) {
      if (renumbered[node] == kNoNode) continue;
      renumbered[node] = static_cast<NodeId>(given_index.size());
      given_index.push_back(node);
    }
    for (Edge& edge : edges) {
      meter.Spend(2);
      edge = {renumbered[edge.source], renumbered[edge.target]};
    }
    std::erase_if(edges,
                  [](Edge edge) { return edge.source == kNoNode || edge.target == kNoNode; });
  }
  Network network{Graph(node_count_ - static_cast<NodeId>(gone.size()), edges, meter),
                  node_count_,
                  std::move(given_index),
                  {},
                  named_};
  network.names.reserve(names_.size());
  for (const std::string_view name : names_) {
    meter.Spend(kNameWork);
    network.names.emplace_back(name);
  }
  return network;
}

}  // namespace k2ga

#include "server/rpc/graph_request.h"

#include <absl/strings/escaping.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "common/status_macros.h"
#include "server/rpc/require.h"

namespace k2ga {
namespace {

// Looking a name up costs about this many edge looks.
constexpr Work kNameWork = 20;
constexpr const char* kCutField = "already_removed_edges";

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

absl::Status Uneven(const std::string& field, size_t sources, size_t targets) {
  return absl::InvalidArgumentError(
      absl::StrFormat("%s.sources has %d entries and %s.targets has %d; each edge needs both",
                      field, sources, field, targets));
}

std::pair<NodeId, NodeId> KeyOf(Edge edge) { return std::minmax(edge.source, edge.target); }

template <typename Form>
absl::Status CheckEdgeCount(const Form& graph, const char* field, const Limits& limits) {
  if (graph.sources_size() != graph.targets_size())
    return Uneven(field, graph.sources_size(), graph.targets_size());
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
  if (!graph.directed()) {
    K2GA_RETURN_IF_ERROR(RequireUnset(
        {{"graph.reversed", graph.reversed()}, {"graph.two_way", !graph.two_way().empty()}},
        "unset unless the graph is directed"));
  }
  if (graph.has_named()) {
    const v1::NamedGraph& named = graph.named();
    K2GA_RETURN_IF_ERROR(CheckEdgeCount(named, "graph.named", limits));
    const int64_t edges = named.sources_size();
    return Footprint{.nodes = std::min(limits.max_nodes, 2 * edges + named.nodes_size()),
                     .edges = edges,
                     .directed = graph.directed()};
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
  const v1::Positions& positions = indexed.positions();
  if (indexed.has_positions() && (positions.x_size() != nodes || positions.y_size() != nodes)) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "graph.indexed.positions has %d of x and %d of y; it needs %d of each: one a node",
        positions.x_size(), positions.y_size(), nodes));
  }
  return Footprint{.nodes = nodes, .edges = indexed.sources_size(), .directed = graph.directed()};
}

absl::StatusOr<GraphRequest> GraphRequest::Read(const v1::Graph& graph, const Limits& limits,
                                                Meter& meter) {
  GraphRequest request;
  request.graph_ = &graph;
  request.named_ = graph.has_named();
  K2GA_RETURN_IF_ERROR(request.named_ ? request.ReadNamed(graph.named(), limits, meter)
                                      : request.ReadIndexed(graph.indexed(), meter));
  return request;
}

absl::Status GraphRequest::ReadIndexed(const v1::IndexedGraph& graph, Meter& meter) {
  node_count_ = static_cast<NodeId>(graph.node_count());
  if (graph.has_positions()) positions_ = &graph.positions();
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

std::string GraphRequest::Describe(Edge edge) const {
  return Describe(edge.source) + (graph_->directed() ? " -> " : " -- ") + Describe(edge.target);
}

absl::StatusOr<std::vector<Edge>> GraphRequest::EndsIn(const v1::EdgeList& list,
                                                       const std::string& field,
                                                       Meter& meter) const {
  K2GA_ASSIGN_OR_RETURN(const auto sources, Resolve(list.sources(), field + ".sources", meter));
  K2GA_ASSIGN_OR_RETURN(const auto targets, Resolve(list.targets(), field + ".targets", meter));
  if (sources.size() != targets.size()) return Uneven(field, sources.size(), targets.size());
  K2GA_RETURN_IF_ERROR(Require(listed_ || list.positions().empty(), field + ".positions", "set",
                               "unset unless the graph is directed or the objective is served"));
  std::vector<Edge> edges;
  for (size_t i = 0; i < sources.size(); ++i) edges.push_back({sources[i], targets[i]});
  return edges;
}

absl::Status GraphRequest::NoEdge(const std::string& field, size_t position, Edge edge) const {
  return absl::InvalidArgumentError(absl::StrFormat(
      "%s[%d] is %s, which is not an edge of the graph", field, position, Describe(edge)));
}

absl::StatusOr<std::vector<GraphRequest::NamedLink>> GraphRequest::ListingsIn(
    const v1::EdgeList& list, const std::string& field, Meter& meter) const {
  K2GA_ASSIGN_OR_RETURN(const std::vector<Edge> edges, EndsIn(list, field, meter));
  const int given = list.positions_size();
  K2GA_RETURN_IF_ERROR(Require(given == 0 || given == std::ssize(edges),
                               "the length of " + field + ".positions", given,
                               "0, or the number of its edges"));
  const ListedLinks& listed = *listed_;
  std::vector<NamedLink> named;
  for (int32_t entry = 0; entry < std::ssize(edges); ++entry) {
    meter.Spend(2 * kNameWork);
    const Edge ends = edges[entry];
    if (given == 0) {
      const std::vector<int32_t> listings = listed.Between(ends);
      if (listings.empty()) return NoEdge(field, entry, ends);
      for (const int32_t listing : listings) named.push_back({entry, listing});
      continue;
    }
    const int64_t position = list.positions(entry);
    if (position >= listed.size() || !listed.Matches(static_cast<int32_t>(position), ends)) {
      return Require(false, absl::StrCat(field, ".positions[", entry, "]"), position,
                     ("that of an edge " + Describe(ends)).c_str());
    }
    named.push_back({entry, listed.FirstOf(static_cast<int32_t>(position))});
  }
  return named;
}

absl::StatusOr<std::vector<GraphRequest::NamedLink>> GraphRequest::Resolve(const v1::EdgeList& list,
                                                                           const std::string& field,
                                                                           const Links& links,
                                                                           Meter& meter) const {
  std::vector<NamedLink> named;
  if (listed_) {
    K2GA_ASSIGN_OR_RETURN(named, ListingsIn(list, field, meter));
    for (NamedLink& each : named) each.link = link_of_listing_[each.link];
    return named;
  }
  K2GA_ASSIGN_OR_RETURN(const std::vector<Edge> edges, EndsIn(list, field, meter));
  for (const Edge edge : edges) {
    meter.Spend(kNameWork);
    const Edge kept{Kept(edge.source), Kept(edge.target)};
    const auto link =
        std::min(kept.source, kept.target) == kNoNode ? std::nullopt : links.Find(kept);
    if (!link && !dropped_.contains(KeyOf(edge))) return NoEdge(field, named.size(), edge);
    named.push_back({static_cast<int32_t>(named.size()), link.value_or(kGone)});
  }
  return named;
}

std::vector<int32_t> GraphRequest::Multiplicities(const Links& links, Meter& meter) const {
  if (listed_) return std::vector<int32_t>(links.edges().size(), 1);
  std::vector<int32_t> counts(links.edges().size(), 0);
  for (const Edge edge : edges_) {
    meter.Spend(10);
    if (const std::optional<int32_t> link = links.Find(edge)) ++counts[*link];
  }
  return counts;
}

std::vector<int32_t> GraphRequest::LinksAsListed(const Links& links, Meter& meter) const {
  if (listed_) return link_of_listing_;
  std::vector<int32_t> numbers(std::max(edges_.size(), is_dropped_.size()), kGone);
  auto edge = edges_.begin();
  for (size_t i = 0; i < numbers.size(); ++i) {
    meter.Spend(10);
    if (is_dropped_.empty() || !is_dropped_[i]) numbers[i] = links.Find(*edge++).value_or(kGone);
  }
  return numbers;
}

std::vector<NodeId> GraphRequest::Kept(std::vector<NodeId> nodes) const {
  for (NodeId& node : nodes) node = Kept(node);
  std::erase(nodes, kNoNode);
  return nodes;
}

void GraphRequest::DropEdges(std::span<const Edge> cut, Meter& meter) {
  absl::flat_hash_set<std::pair<NodeId, NodeId>> unwanted;
  for (const Edge edge : cut) unwanted.insert(KeyOf(edge));
  size_t count = 0;
  for (const Edge edge : edges_) {
    meter.Spend(4);
    const Edge kept{Kept(edge.source), Kept(edge.target)};
    is_dropped_.push_back(std::min(kept.source, kept.target) == kNoNode ||
                          unwanted.contains(KeyOf(edge)));
    if (!is_dropped_.back()) {
      edges_[count++] = kept;
    } else if (edge.source != edge.target) {
      dropped_.insert(KeyOf(edge));
    }
  }
  edges_.resize(count);
}

absl::StatusOr<std::vector<uint8_t>> GraphRequest::TwoWayFlags() const {
  std::vector<uint8_t> flags(edges_.size(), graph_->directed() ? 0 : 1);
  for (const uint32_t position : graph_->two_way()) {
    if (position >= flags.size())
      return Require(false, "one of graph.two_way", position, "the position of an edge, from 0");
    flags[position] = 1;
  }
  return flags;
}

absl::StatusOr<Wiring> GraphRequest::Wire(const v1::EdgeList& cut, Repeats repeats, Meter& meter) {
  K2GA_ASSIGN_OR_RETURN(std::vector<uint8_t> two_way, TwoWayFlags());
  const ListedLinks& listed =
      listed_.emplace(node_count_, std::exchange(edges_, {}), std::move(two_way),
                      repeats.keep_parallel || repeats.separate, meter);
  K2GA_ASSIGN_OR_RETURN(const std::vector<NamedLink> named, ListingsIn(cut, kCutField, meter));
  link_of_listing_.assign(listed.size(), 0);
  for (const NamedLink each : named) link_of_listing_[each.link] = kGone;
  Wiring wiring{.directed = graph_->directed(), .reversed = graph_->reversed()};
  for (int32_t listing = 0; listing < listed.size(); ++listing) {
    meter.Spend(4);
    const Edge ends{Kept(listed.EndsOf(listing).source), Kept(listed.EndsOf(listing).target)};
    int32_t& link = link_of_listing_[listing] = link_of_listing_[listed.FirstOf(listing)];
    if (std::min(ends.source, ends.target) == kNoNode) {
      link = kGone;
    } else if (ends.source == ends.target) {
      link = kGone;
      edges_.push_back(ends);
    } else if (link != kGone && listed.FirstOf(listing) != listing) {
      ++wiring.repeats_dropped;
    } else if (link != kGone) {
      link = wiring.size();
      edges_.push_back(wiring.links.emplace_back(ends));
      wiring.two_way.push_back(listed.IsTwoWay(listing) ? 1 : 0);
      wiring.positions.push_back(listing);
    }
  }
  return wiring;
}

absl::StatusOr<Network> GraphRequest::Build(std::span<const NodeId> gone, const v1::EdgeList& cut,
                                            Repeats repeats, Meter& meter) {
  std::vector<NodeId> given_index;
  if (!gone.empty()) {
    kept_.assign(node_count_, 0);
    for (const NodeId node : gone) kept_[node] = kNoNode;
    for (NodeId node = 0; node < node_count_; ++node) {
      if (kept_[node] == kNoNode) continue;
      kept_[node] = static_cast<NodeId>(given_index.size());
      given_index.push_back(node);
    }
  }
  std::shared_ptr<const Wiring> wiring;
  if (graph_->directed() || repeats.separate) {
    K2GA_ASSIGN_OR_RETURN(Wiring wired, Wire(cut, repeats, meter));
    wiring = std::make_shared<const Wiring>(std::move(wired));
  } else {
    K2GA_ASSIGN_OR_RETURN(const std::vector<Edge> ends, EndsIn(cut, kCutField, meter));
    if (!gone.empty() || !ends.empty()) DropEdges(ends, meter);
    for (size_t i = 0; i < ends.size(); ++i) {
      if (!dropped_.contains(KeyOf(ends[i]))) return NoEdge(kCutField, i, ends[i]);
    }
  }
  Network network{Graph(node_count_ - static_cast<NodeId>(gone.size()), edges_, meter),
                  node_count_,
                  std::move(given_index),
                  {},
                  named_};
  network.wiring = std::move(wiring);
  if (positions_ != nullptr) {
    network.places = {{positions_->x().begin(), positions_->x().end()},
                      {positions_->y().begin(), positions_->y().end()},
                      positions_->geographic()};
  }
  network.names.reserve(names_.size());
  for (const std::string_view name : names_) {
    meter.Spend(kNameWork);
    network.names.emplace_back(name);
  }
  return network;
}

}  // namespace k2ga

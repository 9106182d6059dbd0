#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/status/statusor.h>

#include <string_view>

#include "k2ga/v1/graph.pb.h"
#include "server/rpc/limits.h"
#include "server/rpc/listed_links.h"
#include "server/scheduling/admission.h"
#include "server/scheduling/network.h"

namespace k2ga {

// Checks all of a graph that can be checked in O(1), and gives its size. A named graph's nodes are
// an upper bound.
[[nodiscard]] absl::StatusOr<Footprint> CheckGraphSize(const v1::Graph& graph,
                                                       const Limits& limits);

// Translates a request's graph, and its references to nodes. The message must outlive it.
class GraphRequest {
 public:
  // `graph` must have passed CheckGraphSize. O(n + m).
  [[nodiscard]] static absl::StatusOr<GraphRequest> Read(const v1::Graph& graph,
                                                         const Limits& limits, Meter& meter);

  // The nodes' numbers in the caller's graph, in the list's order. `field` is for errors.
  [[nodiscard]] absl::StatusOr<std::vector<NodeId>> Resolve(const v1::NodeList& list,
                                                            const std::string& field,
                                                            Meter& meter) const;
  // Likewise, but sorted and each once.
  [[nodiscard]] absl::StatusOr<std::vector<NodeId>> ResolveSet(const v1::NodeList& list,
                                                               const std::string& field,
                                                               Meter& meter) const;

  // A node as an error message should show it.
  [[nodiscard]] std::string Describe(NodeId node) const;
  [[nodiscard]] std::string Describe(Edge edge) const;
  [[nodiscard]] NodeId node_count() const { return node_count_; }

  // What Build makes of the edges that are listed between the same two nodes.
  struct Repeats {
    // Whether each is a link of its own in a directed graph, if it leads as another does.
    bool keep_parallel;
    // Whether each is one in any graph, as it is where capacities count.
    bool separate;
  };
  // The network without the nodes `gone` and the edges `cut`, which are the request's
  // already_removed_edges. Call it once, and what follows only then.
  [[nodiscard]] absl::StatusOr<Network> Build(std::span<const NodeId> gone, const v1::EdgeList& cut,
                                              Repeats repeats, Meter& meter);

  // The number in the network of one of the caller's nodes; kNoNode if it is gone.
  [[nodiscard]] NodeId Kept(NodeId node) const { return kept_.empty() ? node : kept_[node]; }
  // Likewise for several, without those that are gone.
  [[nodiscard]] std::vector<NodeId> Kept(std::vector<NodeId> nodes) const;
  static constexpr int32_t kGone = -1;
  struct NamedLink {
    int32_t entry;  // Of the list.
    int32_t link;   // Its number among the network's links, or kGone.
  };
  // In the list's order. An entry names one link, or in a network with a Wiring perhaps several.
  [[nodiscard]] absl::StatusOr<std::vector<NamedLink>> Resolve(const v1::EdgeList& list,
                                                               const std::string& field,
                                                               const Links& links,
                                                               Meter& meter) const;
  // How often the caller's graph lists each of `links`.
  [[nodiscard]] std::vector<int32_t> Multiplicities(const Links& links, Meter& meter) const;
  // For each edge that the caller's graph lists, its number among `links`, or kGone.
  [[nodiscard]] std::vector<int32_t> LinksAsListed(const Links& links, Meter& meter) const;

 private:
  absl::Status ReadIndexed(const v1::IndexedGraph& graph, Meter& meter);
  absl::Status ReadNamed(const v1::NamedGraph& graph, const Limits& limits, Meter& meter);

  // The edges' ends in the caller's graph, in the list's order. They may be no edges of it.
  [[nodiscard]] absl::StatusOr<std::vector<Edge>> EndsIn(const v1::EdgeList& list,
                                                         const std::string& field,
                                                         Meter& meter) const;
  // As Resolve, but with positions in the caller's graph for links.
  [[nodiscard]] absl::StatusOr<std::vector<NamedLink>> ListingsIn(const v1::EdgeList& list,
                                                                  const std::string& field,
                                                                  Meter& meter) const;
  [[nodiscard]] absl::StatusOr<std::vector<uint8_t>> TwoWayFlags() const;
  // Leaves in `edges_` the links of the wiring, and any loops.
  [[nodiscard]] absl::StatusOr<Wiring> Wire(const v1::EdgeList& cut, Repeats repeats, Meter& meter);
  [[nodiscard]] absl::Status NoEdge(const std::string& field, size_t position, Edge edge) const;
  // Moves the edges that are cut, or have lost an end, to dropped_, and renumbers the others.
  void DropEdges(std::span<const Edge> cut, Meter& meter);

  const v1::Graph* graph_ = nullptr;
  bool named_ = false;
  const v1::Positions* positions_ = nullptr;
  std::vector<NodeId> kept_;
  absl::flat_hash_set<std::pair<NodeId, NodeId>> dropped_;
  NodeId node_count_ = 0;
  std::vector<Edge> edges_;
  std::vector<bool> is_dropped_;  // For each listed edge, if any was moved.
  // These two are for a Wiring. The second is as LinksAsListed.
  std::optional<ListedLinks> listed_;
  std::vector<int32_t> link_of_listing_;
  std::vector<std::string_view> names_;
  absl::flat_hash_map<std::string_view, NodeId> index_of_;
};

}  // namespace k2ga

#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <absl/status/statusor.h>

#include <string_view>

#include "k2ga/v1/graph.pb.h"
#include "server/rpc/limits.h"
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

  // The edges' ends in the caller's graph, in the list's order. They may be no edges of it.
  [[nodiscard]] absl::StatusOr<std::vector<Edge>> Resolve(const v1::EdgeList& list,
                                                          const std::string& field,
                                                          Meter& meter) const;

  // A node as an error message should show it.
  [[nodiscard]] std::string Describe(NodeId node) const;
  [[nodiscard]] std::string Describe(Edge edge) const;
  [[nodiscard]] NodeId node_count() const { return node_count_; }

  // The network without the nodes `gone` and the edges `cut`, which is `cut_field` of the request.
  // Call it once, and what follows only then.
  [[nodiscard]] absl::StatusOr<Network> Build(std::span<const NodeId> gone,
                                              std::span<const Edge> cut,
                                              const std::string& cut_field, Meter& meter);

  // The number in the network of one of the caller's nodes; kNoNode if it is gone.
  [[nodiscard]] NodeId Kept(NodeId node) const { return kept_.empty() ? node : kept_[node]; }
  // Likewise for several, without those that are gone.
  [[nodiscard]] std::vector<NodeId> Kept(std::vector<NodeId> nodes) const;
  // The number among `links` of each listed edge, or kGone.
  static constexpr int32_t kGone = -1;
  [[nodiscard]] absl::StatusOr<std::vector<int32_t>> Resolve(const v1::EdgeList& list,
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

  [[nodiscard]] absl::Status NoEdge(const std::string& field, size_t position, Edge edge) const;
  // Moves the edges that are cut, or have lost an end, to dropped_, and renumbers the others.
  void DropEdges(std::span<const Edge> cut, Meter& meter);

  bool named_ = false;
  const v1::Positions* positions_ = nullptr;
  std::vector<NodeId> kept_;
  absl::flat_hash_set<std::pair<NodeId, NodeId>> dropped_;
  NodeId node_count_ = 0;
  std::vector<Edge> edges_;
  std::vector<bool> is_dropped_;  // For each listed edge, if any was moved.
  std::vector<std::string_view> names_;
  absl::flat_hash_map<std::string_view, NodeId> index_of_;
};

}  // namespace k2ga

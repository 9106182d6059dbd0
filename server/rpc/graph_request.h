#pragma once

#include <absl/container/flat_hash_map.h>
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

  // A node as an error message should show it.
  [[nodiscard]] std::string Describe(NodeId node) const;
  [[nodiscard]] NodeId node_count() const { return node_count_; }

  // The network without the nodes `gone`, a sorted set. Call it once.
  [[nodiscard]] Network Build(std::span<const NodeId> gone, Meter& meter);

 private:
  absl::Status ReadIndexed(const v1::IndexedGraph& graph, Meter& meter);
  absl::Status ReadNamed(const v1::NamedGraph& graph, const Limits& limits, Meter& meter);

  bool named_ = false;
  NodeId node_count_ = 0;
  std::vector<Edge> edges_;
  std::vector<std::string_view> names_;
  absl::flat_hash_map<std::string_view, NodeId> index_of_;
};

}  // namespace k2ga

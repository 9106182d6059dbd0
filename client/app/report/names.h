#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <memory>

#include "client/formats/nodes/link_ids.h"
#include "k2ga/v1/solve.pb.h"

namespace k2ga::app {

// Whether a node attribute of this name is what people call the node.
[[nodiscard]] bool IsLabelAttribute(std::string_view name);

// What people call a graph's nodes and links. The texts are the user's, and are not escaped.
class Names {
 public:
  // Without a graph, the names are those that the messages carry, or their indices.
  explicit Names(std::shared_ptr<const formats::ParsedGraph> graph = nullptr);

  [[nodiscard]] const formats::ParsedGraph* graph() const { return graph_.get(); }

  // "Central Station (n17)", or "n17" if it has no label. These need the graph.
  [[nodiscard]] std::string Node(uint32_t node) const;
  // Its label alone, or its name.
  [[nodiscard]] const std::string& ShortNode(uint32_t node) const;
  // "pipe 189 (171 -- 173)", or its ends alone.
  [[nodiscard]] std::string Link(formats::ParsedEdge edge) const;
  // "pipe 189", or its ends.
  [[nodiscard]] std::string ShortLink(formats::ParsedEdge edge) const;

  [[nodiscard]] std::vector<std::string> Of(const v1::NodeList& nodes) const;
  [[nodiscard]] std::vector<std::string> Of(const v1::EdgeList& edges) const;
  // Of any message that has `nodes` or `edges`.
  [[nodiscard]] std::vector<std::string> OfChoices(const auto& message) const {
    return message.has_edges() ? Of(message.edges()) : Of(message.nodes());
  }
  // For each edge, the ids of its parallel links. Empty unless the file names its links.
  [[nodiscard]] std::vector<std::vector<std::string>> IdsOf(const v1::EdgeList& edges) const;

  // "node", "edge", or a utility's "link".
  [[nodiscard]] std::string Noun(bool of_edges) const;
  // "3 pipes" or "1 node". Parallel links that were kept count each.
  [[nodiscard]] std::string Count(const v1::Solution& solution) const;

 private:
  // What stands between a link's ends.
  [[nodiscard]] const char* Dash(formats::ParsedEdge edge) const {
    return graph_->directed && !two_way_.contains(edge.Key()) ? " -> " : " -- ";
  }
  [[nodiscard]] std::string Ends(formats::ParsedEdge edge) const;

  std::shared_ptr<const formats::ParsedGraph> graph_;
  std::shared_ptr<const formats::LinkIndex> links_;
  absl::flat_hash_map<uint32_t, const std::string*> labels_;
  absl::flat_hash_set<uint64_t> two_way_;             // In a directed graph.
  absl::flat_hash_map<uint64_t, int64_t> parallels_;  // Beyond the first, where there are any.
};

}  // namespace k2ga::app

#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>
#include <string_view>

#include "client/formats/parsed_graph.h"

// The ids or names that a file gives its links.
namespace k2ga::formats {

// Whether an edge attribute of this name may name the link or give its shape.
[[nodiscard]] bool IsLinkDetail(std::string_view attribute);

// From the edge attribute that names the links best, if any does: an id, else a name, else a label
// that no two share.
[[nodiscard]] std::vector<LinkId> FindLinkIds(const ParsedGraph& graph);

// Finds links by their ends or by their id. The graph must outlive it.
class LinkIndex {
 public:
  using Links = std::span<const LinkId* const>;

  explicit LinkIndex(const ParsedGraph& graph);

  // Several where they are parallel.
  [[nodiscard]] Links Between(ParsedEdge ends) const;
  // Several where they share a name, as the parts of a street do.
  [[nodiscard]] Links Named(std::string_view id) const;

 private:
  absl::flat_hash_map<uint64_t, std::vector<const LinkId*>> by_ends_;
  absl::flat_hash_map<std::string_view, std::vector<const LinkId*>> by_id_;
};

}  // namespace k2ga::formats

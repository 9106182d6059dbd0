#include "client/formats/nodes/link_ids.h"

#include <absl/container/flat_hash_set.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <array>

#include "client/formats/nodes/shapes.h"
#include "client/formats/tables/column_names.h"

namespace k2ga::formats {
namespace {

// The likeliest first.
constexpr std::array<std::string_view, 15> kLinkIdNames{
    "id",   "edgeid",   "linkid",   "lineid",   "pipeid",   "branchid",   "roadid", "segmentid",
    "name", "edgename", "linkname", "linename", "roadname", "streetname", "label"};

// A name or a label that nearly all links share is their kind.
bool TellsLinksApart(std::string_view attribute, std::span<const AttributeValue> values) {
  absl::flat_hash_set<std::string_view> distinct;
  for (const AttributeValue& value : values) distinct.insert(value.text);
  return distinct.size() >=
         (attribute == "label" ? values.size() : std::min<size_t>(2, values.size()));
}

// OSMnx gives a street that it merged from several a list of names, as Python prints it.
std::string AsOneName(const std::string& name) {
  if (name.size() < 4 || !name.starts_with("['") || !name.ends_with("']")) return name;
  return absl::StrReplaceAll(name.substr(2, name.size() - 4), {{"', '", " / "}});
}

// Where the file gives no ids, the links that their ends do not tell apart get one from their
// place.
std::vector<LinkId> NumberParallelLinks(const ParsedGraph& graph) {
  absl::flat_hash_map<std::pair<uint32_t, uint32_t>, int> ways;
  for (const ParsedEdge edge : graph.edges) {
    ++ways[{edge.source, edge.target}];
    if (!edge.one_way) ++ways[{edge.target, edge.source}];
  }
  std::vector<LinkId> links;
  for (const ParsedEdge edge : graph.edges) {
    const bool shares = ways[{edge.source, edge.target}] > 1 ||
                        (!edge.one_way && ways[{edge.target, edge.source}] > 1);
    if (shares && edge.source != edge.target)
      links.push_back({edge, "link" + std::to_string(edge.position + 1), ""});
  }
  return links;
}

}  // namespace

bool IsLinkDetail(std::string_view attribute) {
  return std::ranges::count(kLinkIdNames, Simplify(attribute)) > 0 || IsShapeAttribute(attribute);
}

std::vector<LinkId> FindLinkIds(const ParsedGraph& graph) {
  for (const std::string_view wanted : kLinkIdNames) {
    for (const auto& [name, values] : graph.edge_attributes) {
      if (Simplify(name) != wanted || !TellsLinksApart(wanted, values)) continue;
      std::vector<std::string_view> kinds(graph.edges.size());
      if (const auto types = graph.edge_attributes.find("type");
          graph.utility && types != graph.edge_attributes.end()) {
        for (const auto& [edge, type] : types->second) kinds[edge] = type;
      }
      std::vector<LinkId> links;
      for (const auto& [position, id] : values) {
        const ParsedEdge edge = graph.edges[position];
        if (edge.source != edge.target)
          links.push_back({edge, AsOneName(id), std::string(kinds[position])});
      }
      return links;
    }
  }
  return graph.separate_links && graph.keeps_parallel ? NumberParallelLinks(graph)
                                                      : std::vector<LinkId>();
}

LinkIndex::LinkIndex(const ParsedGraph& graph) {
  for (const LinkId& link : graph.link_ids) {
    std::vector<const LinkId*>& parallel = by_ends_[link.edge.Key()];
    // A street that is listed in both directions is one link.
    if (std::ranges::count(parallel, link.id, &LinkId::id) > 0) continue;
    parallel.push_back(&link);
    by_id_[link.id].push_back(&link);
  }
}

LinkIndex::Links LinkIndex::Between(ParsedEdge ends) const {
  const auto found = by_ends_.find(ends.Key());
  return found == by_ends_.end() ? Links() : found->second;
}

LinkIndex::Links LinkIndex::Named(std::string_view id) const {
  auto found = by_id_.find(id);
  // The apostrophe with which WriteCsv keeps a name text.
  if (found == by_id_.end() && id.starts_with('\'')) found = by_id_.find(id.substr(1));
  return found == by_id_.end() ? Links() : found->second;
}

}  // namespace k2ga::formats

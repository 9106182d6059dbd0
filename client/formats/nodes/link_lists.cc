#include "client/formats/nodes/link_lists.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "client/formats/nodes/edge_finder.h"
#include "client/formats/nodes/link_ids.h"
#include "client/formats/nodes/typed_lists.h"
#include "client/formats/tables/rows.h"

namespace k2ga::formats {
namespace {

// Gathers links by id, and checks that parallel ones come together.
class LinkGatherer {
 public:
  explicit LinkGatherer(const ParsedGraph& graph) : index_(graph) {}

  [[nodiscard]] bool Knows(std::string_view id) const { return !index_.Named(id).empty(); }

  // `line` is 0 for a typed list.
  LinkIndex::Links Add(std::string_view id, int64_t line) {
    const LinkIndex::Links links = index_.Named(id);
    const std::string cause = Quote(id) + " is not the id of a link";
    if (links.empty()) throw line == 0 ? FormatError(cause) : FormatError(line, cause);
    listed_.insert(listed_.end(), links.begin(), links.end());
    return links;
  }

  // Parallel ones stand once, where the first of them came.
  [[nodiscard]] std::vector<ParsedEdge> Finish(bool some_parallel) const {
    const absl::flat_hash_set<const LinkId*> all(listed_.begin(), listed_.end());
    absl::flat_hash_set<uint64_t> seen;
    std::vector<ParsedEdge> edges;
    for (const LinkId* const link : listed_) {
      if (!seen.insert(link->edge.Key()).second) continue;
      edges.push_back(link->edge);
      for (const LinkId* const other : index_.Between(link->edge)) {
        if (some_parallel || all.contains(other)) continue;
        throw FormatError(Quote(link->id) + " is parallel to " + Quote(other->id) +
                          ", and parallel links go together; list both, or leave one out of the "
                          "graph with --where");
      }
    }
    return edges;
  }

 private:
  const LinkIndex index_;
  std::vector<const LinkId*> listed_;
};

std::vector<ParsedEdge> EdgesAt(std::span<const uint32_t> positions, const ParsedGraph& graph,
                                bool some_parallel) {
  absl::flat_hash_set<uint64_t> keys;
  std::vector<bool> listed(graph.edges.size());
  std::vector<ParsedEdge> edges;
  for (const uint32_t position : positions) {
    listed[position] = true;
    if (keys.insert(graph.edges[position].Key()).second) edges.push_back(graph.edges[position]);
  }
  for (size_t i = 0; i < listed.size() && !some_parallel; ++i) {
    const ParsedEdge edge = graph.edges[i];
    if (listed[i] || !keys.contains(edge.Key())) continue;
    throw FormatError("that holds for only some of the parallel links " +
                      Quote(graph.names[edge.source]) + " -- " + Quote(graph.names[edge.target]) +
                      ", which go together; leave those out of the graph with --where");
  }
  return edges;
}

std::vector<ParsedEdge> LinkByEnds(std::span<const std::string> names, const ParsedGraph& graph,
                                   bool some_parallel) {
  const NameIndex index(graph.names);
  const std::optional<uint32_t> source = index.Find(names[0]);
  const std::optional<uint32_t> target = index.Find(names.back());
  if (names.size() == 2 && source && target) {
    std::vector<ParsedEdge> edges = EdgeFinder(graph).Between(*source, *target);
    if (edges.size() == 1 || (!edges.empty() && some_parallel)) return edges;
    if (!edges.empty())
      throw FormatError("those are the ends of several links; choose with ATTRIBUTE=VALUE");
  }
  throw FormatError(
      "it is not the two ends of an edge; the graph's links have no ids, which a column named id "
      "would give");
}

}  // namespace

std::vector<ParsedEdge> TypedLinks(const std::string& text, const ParsedGraph& graph,
                                   bool some_parallel) {
  LinkGatherer links(graph);
  const std::vector<std::string> ids = links.Knows(text) ? std::vector{text} : SplitAtCommas(text);
  if (!links.Knows(ids[0])) {
    if (const auto positions = EdgesByAttribute(text, graph)) {
      const std::string attribute = Lower(Trim(text.substr(0, text.find('='))));
      if (!some_parallel && std::ranges::count(graph.disputed_attributes, attribute, Lower) > 0)
        throw FormatError("repeated edges differ in " + Quote(attribute) + "; use --keep-parallel");
      return EdgesAt(*positions, graph, some_parallel);
    }
  }
  // Perhaps only parallel links have one.
  const bool some_lack_ids = graph.separate_links && graph.link_ids.size() < graph.edges.size();
  if (graph.link_ids.empty() || (some_lack_ids && ids.size() == 2 && !links.Knows(ids[0])))
    return LinkByEnds(ids, graph, some_parallel);
  for (const std::string& id : ids) links.Add(id, 0);
  return links.Finish(some_parallel);
}

std::optional<std::vector<ParsedEdge>> ParseLinkIds(std::string_view text, const ParsedGraph& graph,
                                                    bool some_parallel) {
  LinkGatherer links(graph);
  Lines lines(text);
  if (!lines.NextData("")) return std::nullopt;
  if (!links.Knows(lines.line()) && IsLinkDetail(lines.line())) lines.NextData("");
  if (!links.Knows(lines.line())) return std::nullopt;
  do {
    links.Add(lines.line(), lines.number());
  } while (lines.NextData(""));
  return links.Finish(some_parallel);
}

std::optional<std::vector<EdgeCost>> ParseCostsById(std::string_view text, const ParsedGraph& graph,
                                                    const std::string& noun) {
  LinkGatherer links(graph);
  Rows rows(text, ChooseDelimiter(text, ""));
  if (!rows.Next() || rows.fields().size() != 2) return std::nullopt;
  if (!ToNumber(rows.Field(1)) && !rows.Next()) return std::nullopt;
  if (!links.Knows(rows.Field(0))) return std::nullopt;
  std::vector<EdgeCost> costs;
  do {
    if (rows.fields().size() != 2) throw FormatError(rows.number(), "expected an id and a " + noun);
    const double cost = ParseAmount(
        noun, rows.Field(1), [&] { return Quote(rows.Field(0)); }, rows.number());
    for (const LinkId* const link : links.Add(rows.Field(0), rows.number()))
      costs.push_back({link->edge, cost});
  } while (rows.Next());
  std::ignore = links.Finish(/*some_parallel=*/false);
  return costs;
}

}  // namespace k2ga::formats

#include "client/formats/nodes/edge_files.h"

#include <algorithm>

#include "client/formats/nodes/edge_finder.h"
#include "client/formats/nodes/link_ids.h"
#include "client/formats/nodes/link_lists.h"
#include "client/formats/nodes/rank_column.h"
#include "client/formats/tables/column_names.h"
#include "client/formats/tables/rows.h"

namespace k2ga::formats {
namespace {

// A table whose rows are edges of the graph.
class EdgeRows {
 public:
  EdgeRows(std::string_view text, const ParsedGraph& graph)
      : graph_(graph),
        index_(graph.names),
        table_(SplitTable(text, ChooseDelimiter(text, ""), index_)),
        finder_(graph) {
    if (!table_.rows.empty() && IsHeading(table_.rows[0])) {
      table_.header = std::move(table_.rows[0].fields);
      table_.rows.erase(table_.rows.begin());
      FindEnds();
    }
  }

  [[nodiscard]] const NodeTable& table() const { return table_; }
  [[nodiscard]] const std::vector<size_t>& ends() const { return ends_; }

  // For each row, the edges that it names. Where two nodes have several separate links, a column of
  // ids tells which. Without one, the ends must be listed once for each, in the graph's order; or
  // if `one_for_all`, just once.
  [[nodiscard]] std::vector<std::vector<ParsedEdge>> Edges(bool one_for_all) const {
    std::vector<std::vector<ParsedEdge>> named;
    for (const NodeTable::Row& row : table_.rows) named.push_back(Between(row));
    const auto several = [](const auto& edges) { return edges.size() > 1; };
    if (std::ranges::none_of(named, several)) return named;
    const LinkIndex ids(graph_);
    const size_t column = std::ranges::find(table_.header, "id", Simplify) - table_.header.begin();
    std::map<uint64_t, std::vector<size_t>> doubtful;
    for (size_t i = 0; i < named.size(); ++i) {
      std::vector<ParsedEdge> chosen;
      for (const LinkId* const link : column < table_.header.size() && several(named[i])
                                          ? ids.Named(table_.rows[i].Field(column))
                                          : LinkIndex::Links()) {
        if (std::ranges::count(named[i], link->edge.Key(), &ParsedEdge::Key) > 0)
          chosen.push_back(link->edge);
      }
      if (!chosen.empty()) named[i] = std::move(chosen);
      if (several(named[i])) doubtful[named[i][0].Key()].push_back(i);
    }
    for (const auto& [key, rows] : doubtful) {
      const std::vector<ParsedEdge> edges = named[rows[0]];
      if (one_for_all && rows.size() == 1) continue;
      if (rows.size() != edges.size()) {
        throw FormatError(table_.rows[rows[0]].line,
                          NameOfEdge(graph_, edges[0]) + " are the ends of " +
                              Counted(std::ssize(edges), "link") +
                              ", each of which counts by itself; " +
                              (graph_.link_ids.empty() ? "" : "give their ids, or ") +
                              "list the ends once for each");
      }
      for (size_t i = 0; i < rows.size(); ++i) named[rows[i]] = {edges[i]};
    }
    return named;
  }

 private:
  [[nodiscard]] std::vector<ParsedEdge> Between(const NodeTable::Row& row) const {
    if (row.Field(ends_[0]).empty() || row.Field(ends_[1]).empty())
      throw FormatError(row.line,
                        "expected the two ends of an edge, and found " + Listed(row.fields));
    const ParsedEdge ends{.source = index_.Require(row.Field(ends_[0]), row.line),
                          .target = index_.Require(row.Field(ends_[1]), row.line),
                          .one_way = graph_.directed};
    std::vector<ParsedEdge> edges = finder_.Between(ends.source, ends.target);
    if (!edges.empty()) return edges;
    throw FormatError(row.line, NameOfEdge(graph_, ends) + " is not an edge of the graph");
  }

  [[nodiscard]] bool HoldsEdge(const NodeTable::Row& row, size_t first, size_t second) const {
    const std::optional<uint32_t> source = index_.Find(row.Field(first));
    const std::optional<uint32_t> target = index_.Find(row.Field(second));
    return source && target && !finder_.Between(*source, *target).empty();
  }

  // Two unknown words alone may as well be a misspelt edge.
  [[nodiscard]] bool IsHeading(const NodeTable::Row& row) const {
    if (HasNumber(row.fields) || HoldsEdge(row, 0, 1)) return false;
    const auto is_node = [&](const std::string& field) { return index_.Find(field).has_value(); };
    return !FindNamedPairs(row.fields).empty() ||
           (row.fields.size() > 2 && std::ranges::none_of(row.fields, is_node));
  }

  // The columns in which most rows have an edge. Names settle a tie.
  void FindEnds() {
    constexpr size_t kMostColumns = 30;
    const std::vector<NamedPair> named = FindNamedPairs(table_.header);
    std::vector<std::pair<size_t, size_t>> pairs;
    for (const NamedPair& pair : named) pairs.emplace_back(pair.source, pair.target);
    for (size_t second = 1; named.empty() && second < std::min(table_.header.size(), kMostColumns);
         ++second) {
      for (size_t first = 0; first < second; ++first) pairs.emplace_back(first, second);
    }
    int64_t most = -1;
    bool tied = false;
    for (const auto& pair : pairs) {
      const int64_t count = std::ranges::count_if(table_.rows, [&](const NodeTable::Row& row) {
        return HoldsEdge(row, pair.first, pair.second);
      });
      if (count >= most) tied = count == most;
      if (count > most) ends_ = {pair.first, pair.second};
      most = std::max(most, count);
    }
    if (tied && most > 0 && named.empty())
      throw FormatError("more than one pair of the columns " + Listed(table_.header) +
                        " could hold the edges; name the right ones source and target");
  }

  const ParsedGraph& graph_;
  const NameIndex index_;
  NodeTable table_;
  const EdgeFinder finder_;
  std::vector<size_t> ends_{0, 1};
};

std::vector<ParsedEdge> ParseEnds(std::string_view text, const ParsedGraph& graph,
                                  EdgeListUse use) {
  if (Trim(text).starts_with("{\""))
    throw FormatError("this is JSON; give the answer's .csv or .txt instead");
  const EdgeRows rows(text, graph);
  RankColumn ranks(rows.table().header);
  std::vector<ParsedEdge> edges;
  for (const NodeTable::Row& row : rows.table().rows) {
    if (rows.table().header.empty() && row.fields.size() > 2)
      throw FormatError(row.line, "expected two names, and found " + Listed(row.fields) +
                                      "; put a name with a space in quotes, or add a header");
    if (use == EdgeListUse::kOrder) ranks.Check(row, row.line);
  }
  for (const std::vector<ParsedEdge>& named : rows.Edges(use == EdgeListUse::kGuard))
    edges.insert(edges.end(), named.begin(), named.end());
  return edges;
}

}  // namespace

bool ListsEnds(const InputFile& file, const ParsedGraph& graph) {
  const auto has_rows = [&](std::string_view text) {
    return !ParseEnds(text, graph, EdgeListUse::kGuard).empty();
  };
  return !file.typed && OpenAndParse(file, has_rows).value_or(false);
}

absl::StatusOr<std::vector<ParsedEdge>> ReadEdgeList(const InputFile& file,
                                                     const ParsedGraph& graph, EdgeListUse use) {
  const bool guards = use == EdgeListUse::kGuard;
  if (file.typed)
    return ParseTyped(file,
                      [&](const std::string& text) { return TypedLinks(text, graph, guards); });
  return OpenAndParse(file, [&](std::string_view text) {
    if (auto by_id = ParseLinkIds(text, graph, guards)) return *std::move(by_id);
    return ParseEnds(text, graph, use);
  });
}

absl::StatusOr<std::vector<EdgeCost>> ReadEdgeCosts(const InputFile& file, const ParsedGraph& graph,
                                                    const AmountColumns& columns) {
  return OpenAndParse(file, [&](std::string_view text) {
    if (auto by_id = ParseCostsById(text, graph, columns.noun)) return *std::move(by_id);
    const EdgeRows rows(text, graph);
    if (rows.table().rows.empty()) throw FormatError("it holds no row of an edge");
    const size_t column = FindAmountColumn(rows.table(), rows.ends(), columns);
    std::vector<EdgeCost> costs;
    for (const NodeTable::Row& row : rows.table().rows) {
      if (row.fields.size() < 3)
        throw FormatError(row.line, "expected two nodes and a " + columns.noun + ", and found " +
                                        Listed(row.fields));
    }
    auto row = rows.table().rows.begin();
    for (const std::vector<ParsedEdge>& named : rows.Edges(/*one_for_all=*/true)) {
      const double cost = ParseAmount(
          columns.noun, row->Field(column), [&] { return NameOfEdge(graph, named[0]); }, row->line);
      for (const ParsedEdge edge : named) costs.push_back({edge, cost});
      ++row;
    }
    return costs;
  });
}

absl::StatusOr<std::vector<EdgeCost>> EdgeCostsFromAttribute(const AmountColumns& columns,
                                                             const ParsedGraph& graph) try {
  const auto& [name, values] = FindAttribute(graph.edge_attributes, columns, "edge");
  if (graph.disputed_attributes.contains(name)) {
    throw FormatError("an edge is listed more than once with different values of " + Quote(name) +
                      (graph.keeps_parallel
                           ? "; if each direction has its own, use --directed"
                           : "; if those are parallel edges, use --keep-parallel"));
  }
  std::vector<EdgeCost> costs;
  std::vector<bool> listed(graph.edges.size());
  for (const auto& [position, text] : values) {
    const ParsedEdge edge = graph.edges[position];
    costs.push_back(
        {edge, ParseAmount(columns.noun, text, [&] { return NameOfEdge(graph, edge); })});
    listed[position] = true;
  }
  for (size_t position = 0;
       graph.keeps_parallel && !graph.separate_links && position < listed.size(); ++position) {
    if (!listed[position]) costs.push_back({graph.edges[position], 1});
  }
  return costs;
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(error.what());
}

}  // namespace k2ga::formats

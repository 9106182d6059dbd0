#include "client/formats/nodes/node_files.h"

#include <absl/strings/numbers.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "client/formats/bytes/unpack.h"
#include "client/formats/nodes/node_table.h"
#include "client/formats/nodes/rank_column.h"
#include "client/formats/nodes/typed_lists.h"
#include "client/formats/tables/column_names.h"
#include "client/formats/tables/rows.h"

namespace k2ga::formats {
namespace {

// The nodes on a line that is not one name as a whole.
void AddSeveral(std::string_view line, int64_t number, const NameIndex& index,
                std::vector<uint32_t>& nodes) {
  for (const char delimiter : {'\t', ',', ';', kWhiteSpace}) {
    Rows row(line, delimiter);
    if (!row.Next()) return;
    const auto known = [&](std::string_view name) { return index.Find(name).has_value(); };
    if (!known(row.Field(0))) continue;
    for (const std::string_view name : row.fields()) nodes.push_back(index.Require(name, number));
    return;
  }
  nodes.push_back(index.Require(line, number));
}

// Where the row is the heading of a table, the column of the nodes.
std::optional<size_t> NodeColumnOf(const Rows& row, const NameIndex& index, bool in_order) {
  const size_t width = row.fields().size();
  if (width < 2 || index.Find(row.Field(1))) return std::nullopt;
  std::vector<size_t> headed;
  for (size_t column = 0; column < width; ++column) {
    if (IsNodeHeading(row.Field(column))) headed.push_back(column);
  }
  const bool first = !headed.empty() && headed[0] == 0;
  if (first && (headed.size() == 1 || !in_order)) return 0;
  // An "id" may number the rows.
  for (const size_t column : headed) {
    if (Lower(row.Field(column)) == "node" && (first || !index.Find(row.Field(0)))) return column;
  }
  if (!first) return std::nullopt;
  throw FormatError(row.number(), "several columns could hold the nodes; head that one \"node\"");
}

// Of a table whose heading has been read.
std::vector<uint32_t> ParseNodeColumn(Rows& table, size_t column, const NameIndex& index,
                                      bool in_order) {
  RankColumn ranks(table.fields());
  std::vector<uint32_t> nodes;
  while (table.Next()) {
    nodes.push_back(index.Require(table.Field(column), table.number()));
    if (in_order) ranks.Check(table, table.number());
  }
  return nodes;
}

std::vector<uint32_t> ParseNodeList(std::string_view text, const NameIndex& index, bool in_order) {
  const std::string_view top = text.substr(0, text.find('\n'));
  Rows table(text, ChooseDelimiter(top, ""));
  // A name may hold a lone quote.
  if (std::ranges::count(top, '"') % 2 == 0 && !index.Find(Trim(top)) && table.Next()) {
    if (const std::optional<size_t> column = NodeColumnOf(table, index, in_order))
      return ParseNodeColumn(table, *column, index, in_order);
  }
  std::vector<uint32_t> nodes;
  size_t rows = 0;
  bool first = true;
  for (Lines lines(text); lines.NextData(""); first = false) {
    if (const std::optional<uint32_t> node = index.Find(lines.line())) {
      nodes.push_back(*node);
    } else if (lines.line().starts_with("# ") || (first && IsNodeHeading(lines.line()))) {
      continue;
    } else {
      AddSeveral(lines.line(), lines.number(), index, nodes);
    }
    // Those could be rows of a rank and a node.
    if (in_order && ++rows > 1 && nodes.size() > rows) {
      throw FormatError(lines.number(),
                        "an order has one node a line, or all on one line; to give further "
                        "columns, put the nodes under the heading \"node\"");
    }
  }
  return nodes;
}

std::vector<NodeAmount> ParseAmounts(std::string_view text, const NameIndex& index,
                                     const AmountColumns& columns) {
  const NodeTable table = ParseNodeTable(text, index, columns.node);
  const size_t column = FindAmountColumn(table, {table.node_column}, columns);
  std::vector<NodeAmount> amounts;
  std::vector<int64_t> line_of(index.size(), 0);
  for (const NodeTable::Row& row : table.rows) {
    const std::string_view name = row.Field(table.node_column);
    const uint32_t node = index.Require(name, row.line);
    if (const int64_t earlier = std::exchange(line_of[node], row.line); earlier != 0)
      throw FormatError(row.line, Quote(name) + " has a " + columns.noun + " on line " +
                                      std::to_string(earlier) + " already");
    amounts.push_back(
        {node, ParseAmount(
                   columns.noun, row.Field(column), [&] { return Quote(name); }, row.line)});
  }
  return amounts;
}

}  // namespace

absl::StatusOr<std::vector<uint32_t>> ReadNodeList(const InputFile& file,
                                                   const ParsedGraph& graph) {
  if (file.typed)
    return ParseTyped(file, [&](const std::string& text) { return TypedNodes(text, graph); });
  return OpenAndParse(file, [&](std::string_view text) {
    return ParseNodeList(text, NameIndex(graph.names), false);
  });
}

absl::StatusOr<std::vector<uint32_t>> ReadNodeOrder(const InputFile& file,
                                                    const ParsedGraph& graph) {
  return OpenAndParse(file, [&](std::string_view text) {
    std::vector<uint32_t> nodes = ParseNodeList(text, NameIndex(graph.names), true);
    std::vector<bool> seen(graph.names.size());
    for (const uint32_t node : nodes) {
      if (seen[node])
        throw FormatError(Quote(graph.names[node]) + " comes twice; an order has each node once");
      seen[node] = true;
    }
    return nodes;
  });
}

absl::StatusOr<std::vector<NodeAmount>> ReadNodeAmounts(const InputFile& file,
                                                        const ParsedGraph& graph,
                                                        const AmountColumns& columns) {
  return OpenAndParse(file, [&](std::string_view text) {
    return ParseAmounts(text, NameIndex(graph.names), columns);
  });
}

absl::StatusOr<std::vector<NodeAmount>> AmountsFromAttribute(const AmountColumns& columns,
                                                             const ParsedGraph& graph) try {
  std::map<uint32_t, std::string_view> last;
  for (const auto& [node, text] : FindAttribute(graph.attributes, columns, "node").second)
    last[node] = text;
  std::vector<NodeAmount> amounts;
  for (const auto& [node, text] : last)
    amounts.push_back({node, ParseAmount(columns.noun, text,
                                         [&, owner = node] { return Quote(graph.names[owner]); })});
  return amounts;
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(error.what());
}

}  // namespace k2ga::formats

#include "client/formats/nodes/node_files.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "client/formats/bytes/unpack.h"
#include "client/formats/nodes/node_table.h"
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

std::vector<uint32_t> ParseNodeList(std::string_view text, const NameIndex& index) {
  std::vector<uint32_t> nodes;
  Rows table(text, ChooseDelimiter(text.substr(0, text.find('\n')), ""));
  if (text.substr(0, text.find('\n')).find('"') == std::string_view::npos && table.Next() &&
      table.fields().size() > 1 && IsNodeHeading(table.Field(0)) &&
      !index.Find(Trim(table.line())) && !index.Find(table.Field(1))) {
    while (table.Next()) nodes.push_back(index.Require(table.Field(0), table.number()));
    return nodes;
  }
  bool first = true;
  for (Lines lines(text); lines.NextData(""); first = false) {
    if (const std::optional<uint32_t> node = index.Find(lines.line())) {
      nodes.push_back(*node);
    } else if (lines.line().starts_with("# ") || (first && IsNodeHeading(lines.line()))) {
      continue;
    } else {
      AddSeveral(lines.line(), lines.number(), index, nodes);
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
  return OpenAndParse(
      file, [&](std::string_view text) { return ParseNodeList(text, NameIndex(graph.names)); });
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

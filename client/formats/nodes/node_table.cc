#include "client/formats/nodes/node_table.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "client/formats/bytes/unpack.h"
#include "client/formats/tables/column_names.h"
#include "client/formats/tables/rows.h"

namespace k2ga::formats {
namespace {

using Row = NodeTable::Row;

// Words only, of which the first is no node; or the names that pandas gives to unnamed columns.
bool IsHeading(const Row& row, const NameIndex& index) {
  const std::vector<std::string>& fields = row.fields;
  if (IsIndexName(fields[0]) && (fields.size() == 2 || ArePositions(fields))) return true;
  if (HasNumber(fields)) return false;
  return std::ranges::none_of(
             fields, [&](const std::string& field) { return index.Find(field).has_value(); }) ||
         (fields.size() > 1 && std::ranges::all_of(fields, [](const std::string& field) {
            return IsNodeHeading(field) || IsAttributeName(field);
          }));
}

void TakeHeader(NodeTable& table, const NameIndex& index, bool by_position) {
  std::vector<Row>& rows = table.rows;
  size_t count = 0;
  // Titles are narrower than what follows them.
  while (count + 1 < rows.size() && rows[count].fields.size() == 1 && table.width > 1 &&
         IsHeading(rows[count], index))
    ++count;
  if (count + 1 < rows.size() && IsHeading(rows[count], index) &&
      IsHeading(rows[count + 1], index) &&
      std::ranges::any_of(rows[count + 1].fields, IsNodeHeading) &&
      rows[count].fields.size() < rows[count + 1].fields.size()) {
    ++count;
  }
  if (count < rows.size()) {
    const std::vector<std::string>& fields = rows[count].fields;
    const bool numbered = ArePositions(fields) && !index.Find(fields[0]) &&
                          count + 1 < rows.size() && !ToNumber(rows[count + 1].fields[0]);
    const bool above_numbers = count + 1 < rows.size() && HasNumber(rows[count + 1].fields);
    const bool plain_words = !above_numbers && std::ranges::none_of(fields, IsNodeHeading);
    if (numbered || (IsHeading(rows[count], index) && !(by_position && plain_words)))
      table.header = rows[count++].fields;
  }
  rows.erase(rows.begin(), rows.begin() + static_cast<ptrdiff_t>(count));
  // R writes row names without a name for their column.
  const auto is_wider = [&](const Row& row) {
    return row.fields.size() == table.header.size() + 1;
  };
  if (!table.header.empty() && rows.size() > 1 && std::ranges::all_of(rows, is_wider) &&
      rows[0].fields[0] == "1" && rows[1].fields[0] == "2" &&
      std::ranges::all_of(rows,
                          [&](const Row& row) { return index.Find(row.fields[1]).has_value(); })) {
    table.header.insert(table.header.begin(), "");
  }
}

size_t FindNodeColumn(const NodeTable& table, const NameIndex& index) {
  const auto name = [&](size_t column) {
    return column < table.header.size() ? table.header[column] : "?";
  };
  // How many nodes it names, and then how much its heading says so.
  std::vector<std::pair<int64_t, int>> merits;
  constexpr size_t kMostColumns = 200;
  for (size_t column = 0; column < std::min(table.width, kMostColumns); ++column) {
    absl::flat_hash_set<uint32_t> nodes;
    for (const Row& row : table.rows) {
      if (const std::optional<uint32_t> node = index.Find(row.Field(column))) nodes.insert(*node);
    }
    const bool heading = IsNodeHeading(name(column));
    const bool attribute = !heading && IsAttributeName(name(column));
    merits.emplace_back(attribute ? 0 : std::ssize(nodes),
                        heading                                        ? 2
                        : IsIndexName(name(column)) && table.width > 2 ? 0
                                                                       : 1);
  }
  const auto best = std::ranges::max_element(merits);
  const size_t chosen = best - merits.begin();
  for (size_t column = 0; column < merits.size(); ++column) {
    const auto [nodes, heading] = merits[column];
    // Row numbers may name more nodes than a column with a few slips in it.
    const bool overruled = heading > best->second && 2 * nodes > best->first;
    if (overruled && best->second == 0) return column;
    const bool tied = merits[column] == *best && nodes > 0 && !table.header.empty() &&
                      table.width > 2 && std::ranges::any_of(table.rows, [&](const Row& row) {
                        return row.Field(column) != row.Field(chosen);
                      });
    if (tied || overruled) {
      throw FormatError("more than one column could hold the nodes; say which with --node-column " +
                        FlagValueFor(chosen, table.header) + " or --node-column " +
                        FlagValueFor(column, table.header));
    }
  }
  // Without a header, numbers further on are values, whatever nodes they happen to name.
  return table.header.empty() && merits[0].first > 0 && table.width == 2 ? 0 : chosen;
}

// Words that are no node of any edge may be a header, or the first node of those without one.
void RefuseDoubtfulHeader(const NodeTable& table) {
  const std::vector<std::string>& header = table.header;
  const bool has_numbers = HasNumber(table.rows[0].fields);
  const bool known = std::ranges::any_of(
      header, [](const std::string& name) { return IsNodeHeading(name) || IsIndexName(name); });
  if (header.empty() || has_numbers || known) return;
  throw FormatError(
      "the first row may be a header or a node without an edge. If it is a header, use "
      "--node-column " +
      Quote(header[std::min(table.node_column, header.size() - 1)]) +
      "; if a node, --node-column " + std::to_string(table.node_column + 1));
}

// A spreadsheet's last row would become a node that weighs as much as all the others.
void RefuseTotal(const Row& row, std::string_view name) {
  for (const std::string_view word : {"total", "totals", "grand total", "sum"}) {
    if (Lower(name) != word) continue;
    throw FormatError(row.line, Quote(name) +
                                    " has no edge and looks like a sum of the other rows; "
                                    "delete the row, or if it is a node move it up");
  }
}

}  // namespace

bool HasNumber(std::span<const std::string> fields) {
  return std::ranges::any_of(fields,
                             [](const std::string& field) { return ToNumber(field).has_value(); });
}

NodeTable SplitTable(std::string_view text, char delimiter, const NameIndex& index) {
  NodeTable table;
  for (Rows rows(text, delimiter); rows.Next();) {
    if (rows.marked() && !index.Find(rows.Field(0))) continue;
    table.rows.push_back({{rows.fields().begin(), rows.fields().end()}, rows.number()});
    table.width = std::max(table.width, rows.fields().size());
  }
  return table;
}

NodeTable ParseNodeTable(std::string_view text, const NameIndex& index,
                         const std::string& node_column) {
  char delimiter = ChooseDelimiter(text, "");
  // One name a line, some with spaces.
  for (Lines lines(text); delimiter == kWhiteSpace && lines.NextData("");) {
    if (lines.words().size() > 1 && index.Find(lines.line())) delimiter = '\t';
  }
  NodeTable table = SplitTable(text, delimiter, index);
  TakeHeader(table, index, ToInteger(node_column).has_value());
  if (table.rows.empty()) throw FormatError("it holds no row of a node");
  table.width = table.header.size();
  for (const Row& row : table.rows) table.width = std::max(table.width, row.fields.size());
  table.node_column = node_column.empty()
                          ? FindNodeColumn(table, index)
                          : FlaggedColumn("--node-column", node_column, table.header);
  return table;
}

void AddNodeTable(InputFile file, GraphBuilder& builder) {
  const ReadOptions& options = builder.options();
  const std::vector<std::string> linked = builder.names();
  const NameIndex index(linked);
  const NodeTable table =
      ParseNodeTable(OpenAsText(std::move(file), {.max_bytes = options.max_bytes}).text, index,
                     options.node_column);
  if (options.node_column.empty()) RefuseDoubtfulHeader(table);
  absl::flat_hash_map<uint32_t, int64_t> line_of;
  for (const Row& row : table.rows) {
    const std::string_view name = row.Field(table.node_column);
    if (name.empty()) throw FormatError(row.line, "this row names no node");
    const std::optional<uint32_t> known = index.Find(name);
    if (!known && &row == &table.rows.back()) RefuseTotal(row, name);
    const uint32_t node = known ? *known : builder.Node(name);
    if (const auto [earlier, added] = line_of.emplace(node, row.line); !added)
      throw FormatError(
          row.line, Quote(name) + " is on line " + std::to_string(earlier->second) + " already");
    Attributes attributes;
    for (size_t column = 0; column < row.fields.size(); ++column) {
      const bool named = column < table.header.size() && !table.header[column].empty();
      if (column != table.node_column)
        attributes.emplace(named ? table.header[column] : std::to_string(column + 1),
                           row.fields[column]);
    }
    builder.SetAttributes(node, attributes);
  }
  const int64_t added = std::ssize(builder.names()) - std::ssize(linked);
  // With nodes on both sides that the other lacks, the two files probably name them differently.
  for (uint32_t node = 0; node < linked.size(); ++node) {
    if (line_of.contains(node)) continue;
    if (added > 0) {
      throw FormatError(
          "it lacks the graph's node " + Quote(linked[node]) + " and has " +
          Quote(builder.names()[linked.size()]) +
          ", which has no edge; do the files name their nodes alike? If so, add the missing ones");
    }
    builder.Note(Counted(std::ssize(linked) - std::ssize(line_of), "node") +
                 " not in the node table");
    break;
  }
  if (added > 0)
    builder.Note(Counted(added, "node") + " without an edge added from the node table");
}

}  // namespace k2ga::formats

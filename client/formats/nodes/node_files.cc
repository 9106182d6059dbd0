#include "client/formats/nodes/node_files.h"

#include <absl/strings/numbers.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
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

// The nodes of a table whose heading has been read, from its first column.
std::vector<uint32_t> ParseFirstColumn(Rows& table, const NameIndex& index, bool in_order) {
  const auto is_rank = [](std::string_view heading) {
    constexpr std::array kNames{"rank", "order", "step", "position"};
    return std::ranges::count(kNames, Lower(heading)) > 0;
  };
  const auto ranks =
      static_cast<size_t>(std::ranges::find_if(table.fields(), is_rank) - table.fields().begin());
  in_order &= ranks < table.fields().size();
  std::vector<uint32_t> nodes;
  for (double last = -std::numeric_limits<double>::infinity(); table.Next();) {
    nodes.push_back(index.Require(table.Field(0), table.number()));
    if (!in_order) continue;
    double rank = 0;
    if (!absl::SimpleAtod(std::string(table.Field(ranks)), &rank) || rank < last) {
      throw FormatError(table.number(), "the rank " + Quote(table.Field(ranks)) +
                                            " does not follow the one before; sort the rows by it");
    }
    last = rank;
  }
  return nodes;
}

std::vector<uint32_t> ParseNodeList(std::string_view text, const NameIndex& index, bool in_order) {
  Rows table(text, ChooseDelimiter(text.substr(0, text.find('\n')), ""));
  if (text.substr(0, text.find('\n')).find('"') == std::string_view::npos && table.Next() &&
      table.fields().size() > 1 && IsNodeHeading(table.Field(0)) &&
      !index.Find(Trim(table.line())) && !index.Find(table.Field(1))) {
    return ParseFirstColumn(table, index, in_order);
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
                        "columns, put the nodes first, under the heading \"node\"");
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

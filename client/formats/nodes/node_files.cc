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

double ParseCost(std::string_view name, std::string_view field, const std::string& place) {
  const std::optional<double> cost = ToNumber(field);
  const std::string said = place + "the cost of " + Quote(name) + " is " + Quote(field);
  if (!cost || !std::isfinite(*cost) || *cost < 0)
    throw FormatError(said + "; it must be a finite number that is not negative");
  if (MayBeThousands(field))
    throw FormatError(said + ", which may be thousands or a fraction; write it without a comma");
  return *cost;
}

size_t FindCostColumn(const NodeTable& table) {
  const std::vector<std::string>& header = table.header;
  for (const NodeTable::Row& row : table.rows) {
    if (row.fields.size() > std::max<size_t>(2, header.size())) {
      throw FormatError(row.line,
                        "expected a node and its cost; put a name or number that holds the "
                        "delimiter in quotes, or choose one of several columns with --cost-column");
    }
  }
  if (table.width <= 2) return table.node_column == 0 ? 1 : 0;
  if (std::ranges::count(header, "cost", Simplify) == 1)
    return std::ranges::find(header, "cost", Simplify) - header.begin();
  std::vector<size_t> numeric;
  for (size_t column = 0; column < header.size(); ++column) {
    const auto is_number = [&](const NodeTable::Row& row) {
      return ToNumber(row.Field(column)).has_value();
    };
    if (column != table.node_column && !IsIndexName(header[column]) &&
        std::ranges::any_of(table.rows, is_number))
      numeric.push_back(column);
  }
  if (numeric.empty()) throw FormatError("none of its columns holds numbers: " + Listed(header));
  if (numeric.size() == 1) return numeric[0];
  std::string choices;
  for (const size_t column : numeric)
    choices += (choices.empty() ? "" : " or ") + ("--cost-column " + FlagValueFor(column, header));
  throw FormatError("more than one of the columns " + Listed(header) +
                    " holds numbers; say which is the cost with " + choices);
}

std::vector<NodeCost> ParseCosts(std::string_view text, const NameIndex& index,
                                 const CostColumns& columns) {
  const NodeTable table = ParseNodeTable(text, index, columns.node);
  const size_t cost_column = columns.cost.empty()
                                 ? FindCostColumn(table)
                                 : FlaggedColumn("--cost-column", columns.cost, table.header);
  std::vector<NodeCost> costs;
  std::vector<int64_t> line_of(index.size(), 0);
  for (const NodeTable::Row& row : table.rows) {
    const std::string_view name = row.Field(table.node_column);
    const uint32_t node = index.Require(name, row.line);
    if (const int64_t earlier = std::exchange(line_of[node], row.line); earlier != 0)
      throw FormatError(
          row.line, Quote(name) + " has a cost on line " + std::to_string(earlier) + " already");
    costs.push_back(
        {node, ParseCost(name, row.Field(cost_column), "line " + std::to_string(row.line) + ": ")});
  }
  return costs;
}

template <typename Parse>
auto OpenAndParse(const InputFile& file, const Parse& parse)
    -> absl::StatusOr<decltype(parse(""))> try {
  return parse(OpenAsText(file, {}).text);
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(Printable(file.name) + ": " + error.what());
}

}  // namespace

absl::StatusOr<std::vector<uint32_t>> ReadNodeList(const InputFile& file,
                                                   const ParsedGraph& graph) {
  return OpenAndParse(
      file, [&](std::string_view text) { return ParseNodeList(text, NameIndex(graph.names)); });
}

absl::StatusOr<std::vector<NodeCost>> ReadNodeCosts(const InputFile& file, const ParsedGraph& graph,
                                                    const CostColumns& columns) {
  return OpenAndParse(file, [&](std::string_view text) {
    return ParseCosts(text, NameIndex(graph.names), columns);
  });
}

absl::StatusOr<std::vector<NodeCost>> CostsFromAttribute(const std::string& name,
                                                         const ParsedGraph& graph) try {
  std::vector<std::string> names;
  for (const auto& attribute : graph.attributes) names.push_back(attribute.first);
  const std::optional<size_t> found = ColumnNamed(name, names);
  const auto values = graph.attributes.find(found ? names[*found] : name);
  if (values == graph.attributes.end()) {
    throw FormatError("cannot take costs from " + Quote(name) +
                      ": No such file, node attribute or column of a node table" +
                      (names.empty() ? "" : "; the nodes have " + Listed(names)));
  }
  std::map<uint32_t, std::string_view> last;
  for (const auto& [node, text] : values->second) last[node] = text;
  std::vector<NodeCost> costs;
  for (const auto& [node, text] : last)
    costs.push_back({node, ParseCost(graph.names[node], text, "")});
  return costs;
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(error.what());
}

}  // namespace k2ga::formats

#include "client/formats/node_files.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "client/formats/column_names.h"
#include "client/formats/decode.h"
#include "client/formats/rows.h"

namespace k2ga::formats {
namespace {

class NameIndex {
 public:
  explicit NameIndex(const ParsedGraph& graph) {
    for (const std::string& name : graph.names) nodes_.emplace(name, nodes_.size());
  }

  [[nodiscard]] std::optional<uint32_t> Find(std::string_view name) const {
    auto found = nodes_.find(name);
    // The apostrophe with which WriteNodeCsv keeps a name text.
    if (found == nodes_.end() && name.starts_with('\'')) found = nodes_.find(name.substr(1));
    return found == nodes_.end() ? std::nullopt : std::optional(found->second);
  }

  [[nodiscard]] uint32_t Require(std::string_view name, int64_t line) const {
    if (const std::optional<uint32_t> node = Find(name)) return *node;
    throw FormatError(line, Quote(name) + " is not a node of the graph");
  }

 private:
  absl::flat_hash_map<std::string_view, uint32_t> nodes_;
};

bool IsNodeHeading(std::string_view word) {
  const std::string simple = Simplify(word);
  return simple == "node" || simple == "nodes" || simple == "name" || simple == "id" ||
         simple == "vertex" || simple == "label";
}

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

double ParseCost(const Rows& rows, std::string_view name, std::string_view field) {
  const std::optional<double> cost = ToNumber(field);
  if (!cost || !std::isfinite(*cost) || *cost < 0) {
    rows.Fail("the cost of " + Quote(name) + " is " + Quote(field) +
              "; it must be a finite number that is not negative");
  }
  const size_t comma = field.find(',');
  if (comma != std::string_view::npos && field.size() - comma == 4 && field[0] != '0') {
    rows.Fail("the cost of " + Quote(name) + " is " + Quote(field) +
              ", which may be thousands or a fraction; write it without a comma");
  }
  return *cost;
}

std::vector<NodeCost> ParseCosts(std::string_view text, const NameIndex& index, size_t node_count) {
  std::vector<NodeCost> costs;
  std::vector<int64_t> line_of(node_count, 0);
  size_t node_column = 0;
  size_t cost_column = 1;
  size_t width = 2;
  for (Rows rows(text, ChooseDelimiter(text, "")); rows.Next();) {
    const Words& fields = rows.fields();
    const std::string_view name = rows.Field(node_column);
    if (!index.Find(name)) {
      if (rows.marked()) continue;
      // Titles and the header: words where a cost should be.
      if (costs.empty() &&
          std::ranges::none_of(fields, [](auto field) { return ToNumber(field).has_value(); })) {
        const size_t cost = std::ranges::find(fields, "cost", Simplify) - fields.begin();
        const size_t node = std::ranges::find_if(fields, IsNodeHeading) - fields.begin();
        if (cost < fields.size()) cost_column = cost;
        node_column = node < fields.size() ? node : static_cast<size_t>(cost_column == 0);
        width = std::max(width, fields.size());
        continue;
      }
    }
    if (fields.size() > width) {
      rows.Fail(
          "expected a node and its cost; put a name or number that holds the delimiter in quotes");
    }
    const uint32_t node = index.Require(name, rows.number());
    if (const int64_t earlier = std::exchange(line_of[node], rows.number()); earlier != 0) {
      rows.Fail(Quote(name) + " has a cost on line " + std::to_string(earlier) + " already");
    }
    costs.push_back({node, ParseCost(rows, name, rows.Field(cost_column))});
  }
  if (costs.empty()) throw FormatError("it holds no row of a node and its cost");
  return costs;
}

template <typename Parse>
auto DecodeAndParse(std::string bytes, const std::string& file_name, const Parse& parse)
    -> absl::StatusOr<decltype(parse(""))> try {
  std::vector<std::string> notes;
  return parse(Decode(std::move(bytes), {}, notes));
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(Printable(file_name) + ": " + error.what());
}

}  // namespace

absl::StatusOr<std::vector<uint32_t>> ReadNodeList(std::string bytes, const std::string& file_name,
                                                   const ParsedGraph& graph) {
  return DecodeAndParse(std::move(bytes), file_name, [&](std::string_view text) {
    return ParseNodeList(text, NameIndex(graph));
  });
}

absl::StatusOr<std::vector<NodeCost>> ReadNodeCosts(std::string bytes, const std::string& file_name,
                                                    const ParsedGraph& graph) {
  return DecodeAndParse(std::move(bytes), file_name, [&](std::string_view text) {
    return ParseCosts(text, NameIndex(graph), graph.names.size());
  });
}

}  // namespace k2ga::formats

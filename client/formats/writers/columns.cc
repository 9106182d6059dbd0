#include "client/formats/writers/columns.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <span>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

// Spells 4530., .5 and +1.5e3 as JSON does: 4530.0, 0.5 and 1.5e3. Text that is no number before
// is none after. JSON has no infinity.
std::string WithJsonDigits(std::string text) {
  if (text == "inf") return std::string(Column::kInfinity);
  const size_t point = text.find('.');
  if (point == std::string::npos) return text;
  const bool digit_before = point > 0 && absl::ascii_isdigit(text[point - 1]);
  const bool digit_after = absl::ascii_isdigit(text[point + 1]);
  if (digit_before && !digit_after) text.insert(point + 1, "0");
  if (digit_after && !digit_before) text.insert(point, "0");
  if (text[0] == '+' && absl::ascii_isdigit(text[1])) text.erase(0, 1);
  return text;
}

Column::Type TypeOf(const std::string& text) {
  using enum Column::Type;
  if (Lower(text) == "true" || Lower(text) == "false") return kBoolean;
  if (text == "inf" || text == Column::kInfinity) return kNumber;
  // JSON's grammar leaves out 007, +1 and 1,5, which are more likely codes than numbers.
  const auto value =
      nlohmann::json::parse(WithJsonDigits(text), nullptr, /*allow_exceptions=*/false);
  if (!value.is_number() || Trim(text) != text) return kText;
  if (text.find_first_of(".eE") != std::string::npos) return kNumber;
  return ToInteger(text) ? kInteger : kText;
}

Column ColumnOf(const std::string& name, std::span<const AttributeValue> values, size_t count,
                bool text) {
  using enum Column::Type;
  Column column{name, kText, std::vector<std::string>(count)};
  std::set<Column::Type> types;
  for (const auto& [owner, value] : values) {
    column.values[owner] = value;
    if (!text && !types.contains(kText)) types.insert(TypeOf(value));
  }
  if (types.size() == 1 || (!types.empty() && !types.contains(kBoolean)))
    column.type = *types.rbegin();
  if (column.type == kBoolean) std::ranges::transform(column.values, column.values.begin(), Lower);
  if (column.type == kNumber)
    std::ranges::transform(column.values, column.values.begin(), WithJsonDigits);
  return column;
}

std::vector<Column> OurColumns(std::span<const Aftermath::Item> items, const Damage& damage,
                               const Aftermath& left) {
  using enum Column::Type;
  const auto is_whole = [](long double impact) { return ToInteger(Spelled(impact)).has_value(); };
  std::vector<Column> columns{
      {"removed", kBoolean},
      {"impact", std::ranges::all_of(damage.impacts, is_whole) ? kInteger : kNumber},
      {"component", kInteger},
      {damage.needs_all ? "intact" : "supplied", kBoolean}};
  for (const Aftermath::Item& item : items) {
    columns[0].values.emplace_back(item.removed ? "true" : "false");
    columns[1].values.push_back(Spelled(item.impact));
    columns[2].values.push_back(std::to_string(item.component));
    columns[3].values.emplace_back(left.IsSupplied(item) ? "true" : "false");
  }
  if (!damage.TellsSupply()) columns.pop_back();
  return columns;
}

void AddInputs(const ParsedGraph& graph, const AttributeTable& table,
               std::vector<Column>& columns) {
  const size_t count = columns[0].values.size();
  for (const auto& [name, values] : table) {
    Column column = ColumnOf(name, values, count, graph.text_attributes.contains(name));
    while (std::ranges::count(columns, column.name, &Column::name) > 0 ||
           (column.name != name && table.contains(column.name))) {
      column.name = "input_" + column.name;
    }
    columns.push_back(std::move(column));
  }
}

}  // namespace

std::vector<Column> GraphColumns(const ParsedGraph& graph) {
  std::vector<Column> columns;
  for (const auto& [name, value] : graph.graph_attributes) {
    if (name.empty() || value.text.empty()) continue;
    const AttributeValue only{0, value.text};
    columns.push_back(ColumnOf(name, std::span(&only, 1), 1, value.declared_text));
  }
  return columns;
}

std::vector<Column> NodeColumns(const ParsedGraph& graph, const Damage& damage,
                                const Aftermath& left) {
  std::vector<Column> columns = OurColumns(left.nodes, damage, left);
  if (!damage.shed.empty()) {
    Column& shed = columns.emplace_back(Column{"shed", Column::Type::kNumber});
    for (const double amount : damage.shed) shed.values.push_back(Spelled(amount));
  }
  AddInputs(graph, graph.attributes, columns);
  return columns;
}

std::vector<Column> EdgeColumns(const ParsedGraph& graph, const Damage& damage,
                                const Aftermath& left) {
  std::vector<Column> columns = OurColumns(left.edges, damage, left);
  if (!damage.of_edges) columns.erase(columns.begin(), columns.begin() + 2);
  if (!damage.shed.empty()) {
    Column& limiting = columns.emplace_back(Column{"at_limit", Column::Type::kBoolean});
    for (const Aftermath::Item& edge : left.edges)
      limiting.values.emplace_back(edge.limiting ? "true" : "false");
  }
  AddInputs(graph, graph.edge_attributes, columns);
  return columns;
}

}  // namespace k2ga::formats

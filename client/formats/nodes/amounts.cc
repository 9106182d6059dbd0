#include "client/formats/nodes/amounts.h"

#include <algorithm>
#include <cmath>

#include "client/formats/tables/column_names.h"

namespace k2ga::formats {

double ParseAmount(const std::string& noun, std::string_view field,
                   const std::function<std::string()>& owner, int64_t line) {
  const std::optional<double> amount = ToNumber(field);
  const bool is_limit = noun == "supply" || noun == "capacity";
  const bool is_reactance = noun == "reactance";
  if (is_reactance && Lower(field) == "free") return std::nan("");
  const bool valid =
      amount && (is_limit || std::isfinite(*amount)) && (is_reactance || *amount >= 0);
  if (valid && !MayBeThousands(field)) return *amount;
  std::string cause = "the " + noun + " of " + owner() + " is " + Quote(field);
  if (valid) {
    cause += ", which may be thousands or a fraction; write it without a comma";
  } else if (field == kUncalculated) {
    cause += kUncalculatedAdvice;
  } else if (is_limit) {
    cause += "; it must be a number that is not negative, or inf for no limit";
    if (noun == "supply" && amount < 0) cause += ". What a node draws goes into --weights";
  } else if (is_reactance) {
    cause += "; it must be a finite number, or free for a link whose flow can be set at will";
  } else {
    cause += "; it must be a finite number that is not negative";
    if (amount > 0)
      cause +=
          ". Where there is no limit, as for MATPOWER's rating 0, give the " + noun + "s in a file";
  }
  throw line == 0 ? FormatError(cause) : FormatError(line, cause);
}

size_t FindAmountColumn(const NodeTable& table, const std::vector<size_t>& keys,
                        const AmountColumns& columns) {
  const std::vector<std::string>& header = table.header;
  const std::string flag = "--" + columns.noun + "-column";
  const bool has_flag = columns.noun == "cost" || columns.noun == "weight";
  const std::string by_name = "the heading " + columns.noun;
  if (!columns.amount.empty()) return FlaggedColumn(flag, columns.amount, header);
  const size_t narrow = keys.size() + 1;
  for (const NodeTable::Row& row : table.rows) {
    if (row.fields.size() <= std::max(narrow, header.size())) continue;
    throw FormatError(row.line, std::string("expected ") +
                                    (keys.size() == 1 ? "a node and its " : "two nodes and a ") +
                                    columns.noun +
                                    "; put a name or number that holds the delimiter in quotes, or "
                                    "choose one of several columns with " +
                                    (has_flag ? flag : by_name));
  }
  if (std::ranges::count(header, columns.noun, Simplify) == 1 && table.width > narrow)
    return std::ranges::find(header, columns.noun, Simplify) - header.begin();
  std::vector<size_t> numeric;
  for (size_t column = 0; column < std::max(narrow, header.size()); ++column) {
    if (std::ranges::count(keys, column) > 0) continue;
    if (table.width <= narrow) return column;
    const auto is_number = [&](const NodeTable::Row& row) {
      return ToNumber(row.Field(column)).has_value();
    };
    if (!IsIndexName(header[column]) && std::ranges::any_of(table.rows, is_number))
      numeric.push_back(column);
  }
  if (numeric.empty()) throw FormatError("none of its columns holds numbers: " + Listed(header));
  if (numeric.size() == 1) return numeric[0];
  std::string choices;
  for (const size_t column : numeric)
    choices += (choices.empty() ? "" : " or ") + flag + " " + FlagValueFor(column, header);
  throw FormatError("more than one of the columns " + Listed(header) +
                    " holds numbers; say which is the " + columns.noun + " with " +
                    (has_flag ? choices : by_name));
}

const AttributeTable::value_type& FindAttribute(const AttributeTable& table,
                                                const AmountColumns& columns,
                                                const std::string& kind) {
  std::vector<std::string> names;
  for (const auto& attribute : table) names.push_back(attribute.first);
  const std::optional<size_t> position = ColumnNamed(columns.amount, names);
  const auto found = table.find(position ? names[*position] : columns.amount);
  if (found != table.end()) return *found;
  const std::string& noun = columns.noun;
  const std::string plural =
      noun.ends_with('y') ? noun.substr(0, noun.size() - 1) + "ies" : noun + 's';
  throw FormatError("cannot take " + plural + " from " + Quote(columns.amount) +
                    ": No such file, " + kind + " attribute or column of " +
                    (kind == "node" ? "a node table" : "the edges") +
                    (names.empty() ? "" : "; the " + kind + "s have " + Listed(names)));
}

}  // namespace k2ga::formats

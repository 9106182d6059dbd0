#include "client/formats/tables/other_shapes.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>

namespace k2ga::formats {
namespace {

using Neighbours = absl::flat_hash_map<std::string, absl::flat_hash_set<std::string>>;

// Whether each neighbour that has a row lists the node in turn.
bool IsSymmetric(const Neighbours& lists) {
  size_t mutual = 0;
  for (const auto& [node, neighbours] : lists) {
    for (const std::string& other : neighbours) {
      const auto back = lists.find(other);
      if (back == lists.end() || other == node) continue;
      if (!back->second.contains(node)) return false;
      ++mutual;
    }
  }
  return mutual > lists.size();
}

// The line that shows it, if the rows list neighbours.
std::optional<int64_t> ListsNeighbours(std::string_view text, char delimiter,
                                       const SampleRow& first) {
  constexpr size_t kMostRows = 20'000;
  Neighbours lists;
  absl::flat_hash_set<std::string> in_first_two;
  std::vector<std::string> further;
  size_t narrowest = SIZE_MAX;
  size_t widest = 0;
  std::optional<int64_t> uneven_at;
  for (Rows rows(text, delimiter); lists.size() < kMostRows && rows.Next();) {
    if (rows.number() < first.line || rows.marked()) continue;
    const Words& fields = rows.fields();
    const auto [entry, added] = lists.try_emplace(std::string(fields[0]));
    if (!added) return std::nullopt;
    for (size_t i = 0; i < fields.size(); ++i) {
      if (i > 1 && (fields[i].starts_with('{') || (ToNumber(fields[i]) && !ToInteger(fields[i]))))
        return std::nullopt;
      if (i > 0) entry->second.emplace(fields[i]);
      if (i < 2) in_first_two.emplace(fields[i]);
      if (i > 1) further.emplace_back(fields[i]);
    }
    narrowest = std::min(narrowest, fields.size());
    widest = std::max(widest, fields.size());
    if (narrowest < widest && !uneven_at) uneven_at = rows.number();
  }
  if (!uneven_at) return IsSymmetric(lists) ? std::optional(first.line) : std::nullopt;
  const bool nodes_further = std::ranges::any_of(
      further, [&](const std::string& name) { return in_first_two.contains(name); });
  return nodes_further || widest > std::max<size_t>(narrowest, 2) + 1 ? uneven_at : std::nullopt;
}

}  // namespace

void RefuseOtherShapes(std::string_view text, char delimiter, std::span<const SampleRow> rows) {
  if (std::ranges::none_of(
          rows, [](const SampleRow& row) { return !row.marked && row.fields.size() > 2; }))
    return;
  const auto is_long = [&](const SampleRow& row) {
    return row.fields.size() == rows[0].fields.size() && row.fields.size() > 3 &&
           (row.fields.size() > 8 || std::ranges::all_of(row.fields, [](const std::string& field) {
              return PlainWholeNumber(field).has_value();
            }));
  };
  if (rows.size() == 2 && std::ranges::all_of(rows, is_long)) {
    throw FormatError(rows[0].line,
                      "two long rows may be the sources and the targets; write one edge a row, or "
                      "if these are two edges, add a header");
  }
  if (const std::optional<int64_t> line = ListsNeighbours(text, delimiter, rows[0])) {
    throw FormatError(
        *line,
        std::string(
            "each row seems to list a node and its neighbours; if so, use --format adjlist") +
            (delimiter == kWhiteSpace && !ToInteger(rows[0].fields[0])
                 ? ". If names hold spaces instead, put them in quotes"
                 : ""));
  }
}

std::optional<int64_t> AnnouncedNodes(std::string_view text, char delimiter,
                                      const SampleRow& first) {
  const std::vector<std::string>& fields = first.fields;
  // Matrix Market gives the number of nodes twice.
  if (fields.size() != 2 && (fields.size() != 3 || fields[0] != fields[1])) return std::nullopt;
  const std::optional<int64_t> nodes = ToInteger(fields[0]);
  const std::optional<int64_t> edges = ToInteger(fields.back());
  if (!nodes || !edges || *edges < 3) return std::nullopt;
  int64_t count = 0;
  for (Rows rows(text, delimiter); rows.Next();) {
    if (rows.number() <= first.line || rows.marked()) continue;
    const auto too_large = [&](size_t i) { return ToInteger(rows.Field(i)).value_or(0) > *nodes; };
    if (++count > *edges || too_large(0) || too_large(1)) return std::nullopt;
  }
  return count == *edges ? nodes : std::nullopt;
}

}  // namespace k2ga::formats

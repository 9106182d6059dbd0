#include "client/formats/tables/table_layout.h"

#include <algorithm>
#include <set>
#include <utility>

#include "client/formats/tables/column_choice.h"
#include "client/formats/tables/column_names.h"
#include "client/formats/tables/other_shapes.h"

namespace k2ga::formats {
namespace {

constexpr size_t kSampleRows = 200;
constexpr size_t kMaxTitleRows = 20;

using Sample = std::span<const SampleRow>;

// Ids may be too long for any integer type.
bool IsNumeric(std::string_view field) {
  return field.find_first_of("0123456789") != std::string_view::npos && ToNumber(field);
}

std::string_view FieldOf(const SampleRow& row, size_t column) {
  if (column >= row.fields.size()) return {};
  return row.fields[column];
}

bool IsNumericRow(const SampleRow& row) {
  return IsNumeric(FieldOf(row, 0)) && IsNumeric(FieldOf(row, 1));
}

bool IsNumericColumn(Sample rows, size_t column) {
  bool any = false;
  for (const SampleRow& row : rows) {
    if (row.marked || FieldOf(row, column).empty() || IsPlaceholder(FieldOf(row, column))) continue;
    if (!IsNumeric(FieldOf(row, column))) return false;
    any = true;
  }
  return any;
}

// Whether a column's first value is unlike all the rest: in its letter case, without their digits,
// or not one of their few values.
bool StandsOut(std::string_view first, Sample rest, size_t column) {
  constexpr size_t kEnough = 5;
  const auto has_digit = [](std::string_view field) {
    return field.find_first_of("0123456789") != std::string_view::npos;
  };
  std::set<std::string_view> values;
  for (const SampleRow& row : rest) values.insert(FieldOf(row, column));
  if (rest.size() < kEnough || first.empty() || values.contains(first)) return false;
  const auto is_capitalised = [](std::string_view field) {
    return !field.empty() && field[0] >= 'A' && field[0] <= 'Z';
  };
  const bool other_case = is_capitalised(first) ? std::ranges::none_of(values, is_capitalised)
                                                : std::ranges::all_of(values, is_capitalised);
  return other_case || (!has_digit(first) && std::ranges::all_of(values, has_digit)) ||
         (column > 1 && !values.contains("") && 4 * values.size() <= rest.size());
}

class LayoutFinder {
 public:
  LayoutFinder(std::string_view text, char delimiter, Sample sample, const ReadOptions& options,
               GraphBuilder& builder)
      : text_(text), rows_(sample), options_(options), builder_(builder) {
    layout_.delimiter = delimiter;
  }

  TableLayout Find() {
    if (options_.header == false || !TakeKnownHeader()) {
      SkipTitles();
      if (!rows_.empty() && options_.header.value_or(false)) {
        layout_.announced_nodes = AnnouncedNodes(text_, layout_.delimiter, rows_[0]);
        TakeHeader(0);
        if (layout_.announced_nodes) layout_.header.clear();
      } else if (!rows_.empty() && !options_.header) {
        DecideOnFirstRow();
      }
    }
    ChooseColumns();
    layout_.numeric =
        IsNumericColumn(rows_, layout_.source) && IsNumericColumn(rows_, layout_.target);
    return layout_;
  }

 private:
  [[nodiscard]] bool IsComment(const SampleRow& row) const {
    return row.marked && options_.comments.value_or(true);
  }

  // Whether either name is a field of a later row that is no copy of this one.
  [[nodiscard]] bool Recurs(const SampleRow& row, size_t first, size_t second) const {
    for (Rows rows(text_, layout_.delimiter); rows.Next();) {
      if (rows.number() <= row.line || std::ranges::equal(rows.fields(), row.fields)) continue;
      for (const std::string_view field : rows.fields()) {
        if (!field.empty() && (field == FieldOf(row, first) || field == FieldOf(row, second))) {
          return true;
        }
      }
    }
    return false;
  }

  void SkipRows(size_t count) {
    const auto skipped = std::ranges::count(rows_.first(count), false, &SampleRow::marked);
    if (skipped > 0) builder_.Note(Counted(skipped, "title row") + " skipped");
    if (count > 0) layout_.first_line = rows_[count - 1].line + 1;
    rows_ = rows_.subspan(count);
  }

  void TakeHeader(size_t index) {
    SkipRows(index);
    layout_.header = HeaderNames(rows_[0]);
    header_line_ = rows_[0].line;
    layout_.first_line = header_line_ + 1;
    rows_ = rows_.subspan(1);
  }

  // A header may be written as a comment: "# source target".
  [[nodiscard]] std::vector<std::string> HeaderNames(const SampleRow& row) const {
    std::vector<std::string> names = row.fields;
    if (row.marked && layout_.delimiter == kWhiteSpace && names[0].size() == 1) {
      names.erase(names.begin());
    }
    return names;
  }

  // A row near the top that has the flags' column names, or a well-known pair.
  bool TakeKnownHeader() {
    for (size_t i = 0; i < std::min(rows_.size(), kMaxTitleRows); ++i) {
      const SampleRow& row = rows_[i];
      if (!row.marked && IsNumericRow(row)) return false;
      const std::vector<std::string> names = HeaderNames(row);
      // Prose such as "# edges from one page to another" is no header.
      const bool prose = (row.marked || layout_.delimiter == kWhiteSpace) &&
                         (i + 1 == rows_.size() ? row.marked
                                                : names.size() > rows_[i + 1].fields.size() ||
                                                      (row.marked && rows_[i + 1].marked));
      if (prose) continue;
      std::vector<NamedPair> pairs = FindNamedPairs(names);
      const size_t first = IsIndexName(FieldOf(row, 0)) ? 1 : 0;
      if (!row.marked && ArePositions(names) && names[first] != "0") pairs = {{first, first + 1}};
      if (ColumnNamed(options_.source_column, names) || (!pairs.empty() && IsHeader(i, pairs[0]))) {
        TakeHeader(i);
        return true;
      }
    }
    return false;
  }

  // "node1 node2" may well be an edge.
  [[nodiscard]] bool IsHeader(size_t index, const NamedPair& pair) const {
    const SampleRow& row = rows_[index];
    if (row.marked || Simplify(row.fields[pair.source]) == "source") return true;
    const Sample later = rows_.subspan(index + 1);
    const bool below_edges = std::ranges::any_of(rows_.first(index), [&](const SampleRow& earlier) {
      return !earlier.marked && earlier.fields.size() >= row.fields.size();
    });
    const bool weak = pair.rank == NamedPair::kPossible || row.fields[pair.source].size() < 3;
    if (below_edges && weak && !IsNumericColumn(later, pair.source)) return false;
    if (options_.header) return true;
    if (IsNumericColumn(later, pair.source)) return true;
    if (row.fields[pair.source].size() < 3 && later.size() < 3 && layout_.delimiter == kWhiteSpace)
      return false;
    if (std::ranges::any_of(row.fields, IsNumeric) && pair.rank == NamedPair::kPossible)
      return false;
    // As node3 is to node1, or x to u.
    const std::string& name = row.fields[pair.source];
    const bool others_alike = std::ranges::any_of(rows_, [&](const SampleRow& other) {
      const std::string_view value = FieldOf(other, pair.source);
      return other.fields != row.fields && value.starts_with(name.substr(0, name.size() - 1)) &&
             (name.size() > 1 || value.size() == 1);
    });
    return !others_alike && !Recurs(row, pair.source, pair.target);
  }

  void SkipTitles() {
    size_t count = 0;
    const auto is_title = [&](size_t i) {
      if (rows_[i].marked && IsComment(rows_[i])) return true;
      if (i + 1 == rows_.size() || options_.header == false) return false;
      if (rows_[i].fields.size() == 1) return !options_.lone_nodes;
      // Words above a header or above numbers, or set apart by an empty row.
      if (IsNumericRow(rows_[i]) || layout_.delimiter != kWhiteSpace) return false;
      const Sample later = rows_.subspan(i + 1);
      if (later[0].after_empty_row && !Recurs(rows_[i], 0, 1)) return true;
      return rows_[i].fields.size() != later[0].fields.size() && IsNumericColumn(later, 0) &&
             IsNumericColumn(later, 1);
    };
    while (count < std::min(rows_.size(), kMaxTitleRows) && is_title(count)) ++count;
    // Marked rows are left for the reader, since they may hold names such as #tag.
    while (count > 0 && rows_[count - 1].marked) --count;
    SkipRows(count);
    while (!rows_.empty() && IsComment(rows_[0])) rows_ = rows_.subspan(1);
  }

  void DecideOnFirstRow() {
    const SampleRow& first = rows_[0];
    const Sample rest = rows_.subspan(1);
    if (rest.empty()) return;
    if (ArePositions(first.fields) && IsNumeric(first.fields.back())) return DecideOnNumberedRow();
    if (IsNumericRow(first)) {
      if (!AnnouncedNodes(text_, layout_.delimiter, first)) return;
      throw FormatError(first.line,
                        "this may be the numbers of nodes and edges, or an edge; say which with "
                        "--header yes or --header no");
    }
    size_t above_numbers = 0;
    size_t standing_out = 0;
    for (size_t column = 0; column < first.fields.size(); ++column) {
      const std::string& field = first.fields[column];
      if (IsNumeric(field) || IsPlaceholder(field) || field.empty()) continue;
      above_numbers += IsNumericColumn(rest, column) ? 1 : 0;
      standing_out += StandsOut(field, rest, column) ? 1 : 0;
    }
    const bool any_number = std::ranges::any_of(first.fields, IsNumeric);
    const bool titled = std::ranges::any_of(first.fields, [](const std::string& field) {
      return IsIndexName(field) ||
             (field.size() > 1 &&
              (IsAttributeName(field) || IsRowIdName(field) || IsNodeHeading(field)));
    });
    if (above_numbers > 0 && (titled || above_numbers > 1) &&
        (!any_number || !IsNumeric(first.fields[0])))
      return TakeHeader(0);
    if (Recurs(first, 0, 1)) return;
    const bool spaced = layout_.delimiter == kWhiteSpace;
    const bool last_recurs = first.fields.size() > 2 && Recurs(first, 2, first.fields.size() - 1);
    if (!any_number &&
        (above_numbers > 0 || (!last_recurs && (standing_out > (spaced ? 1 : 0) || titled)))) {
      TakeHeader(0);
    } else if ((spaced && !AreLinked(rest)) || any_number || last_recurs) {
      builder_.Note("line " + std::to_string(first.line) + " read as an edge (see --header)");
    } else {
      AskAboutHeader(first);
    }
  }

  // Whether the next rows each share a node with another, so that a lone edge would be odd.
  [[nodiscard]] bool AreLinked(Sample rows) const {
    constexpr size_t kLookedAt = 6;
    std::set<std::string_view> seen;
    return rows.size() >= kLookedAt &&
           std::ranges::all_of(rows.first(kLookedAt), [&](const SampleRow& row) {
             const bool known = seen.contains(FieldOf(row, 0)) || seen.contains(FieldOf(row, 1));
             seen.insert({FieldOf(row, 0), FieldOf(row, 1)});
             return known || Recurs(row, 0, 1);
           });
  }

  // "0,1" is how pandas heads columns that have no names, and also the commonest first edge.
  void DecideOnNumberedRow() {
    const SampleRow& first = rows_[0];
    const Sample rest = rows_.subspan(1);
    const auto is_unlike = [&](size_t column) {
      return std::ranges::none_of(
          rest, [&](const SampleRow& row) { return ToInteger(FieldOf(row, column)).has_value(); });
    };
    if (IsIndexName(first.fields[0]) || is_unlike(0) || is_unlike(1)) return TakeHeader(0);
    if (layout_.delimiter == kWhiteSpace) return;
    for (size_t column = 2; column < first.fields.size(); ++column) {
      if (is_unlike(column)) return TakeHeader(0);
    }
    const SampleRow low{{"0", "1", "2"}, first.line};
    if (!Recurs(low, 0, 0) && (first.fields.size() > 2 || !Recurs(low, 1, 2)))
      AskAboutHeader(first);
    builder_.Note("line " + std::to_string(first.line) + " read as an edge (see --header)");
  }

  [[noreturn]] static void AskAboutHeader(const SampleRow& first) {
    throw FormatError(first.line, Quote(FieldOf(first, 0)) +
                                      " occurs nowhere else, so this may be a header or an edge; "
                                      "say which with --header yes or --header no");
  }

  void ChooseColumns() {
    std::vector<std::string>& header = layout_.header;
    // R writes row names without a name for their column.
    if (!header.empty() && !rows_.empty() && HasRowNames(header.size()))
      header.insert(header.begin(), "");
    layout_.columns_certain = !header.empty() || !options_.source_column.empty();

    if (!options_.source_column.empty() || !options_.target_column.empty()) {
      layout_.source = FlaggedColumn("--source-column", options_.source_column, header);
      layout_.target = FlaggedColumn("--target-column", options_.target_column, header);
      if (layout_.source == layout_.target) {
        throw FormatError("--source-column and --target-column name the same column");
      }
    } else if (!header.empty() || options_.format != "edgelist") {
      if (header.empty()) RefuseOtherShapes(text_, layout_.delimiter, rows_);
      size_t width = 0;
      for (const SampleRow& row : rows_)
        width = std::max(width, row.marked ? 0 : row.fields.size());
      std::tie(layout_.source, layout_.target) = ChooseEnds(text_, layout_, width, options_);
      layout_.columns_certain |= layout_.target > 1;
      RefuseRepeatedName(layout_.source);
      RefuseRepeatedName(layout_.target);
    }
    if (std::max(layout_.source, layout_.target) < header.size()) {
      const auto name = [&](size_t column) {
        return header[column].empty() ? std::to_string(column + 1) : Quote(header[column]);
      };
      const std::string source = name(layout_.source);
      const std::string target = name(layout_.target);
      builder_.Note(builder_.options().keeps_direction()
                        ? "source column " + source + ", target column " + target
                        : "edges from columns " + source + " and " + target);
    }
  }

  // One field more than the header in each row, the first of them quoted or rising.
  [[nodiscard]] bool HasRowNames(size_t named) const {
    std::set<std::string_view> names;
    std::optional<int64_t> last;
    bool rising = true;
    for (const SampleRow& row : rows_) {
      if (row.fields.size() != named + 1 || !names.insert(row.fields[0]).second) return false;
      const std::optional<int64_t> number = ToInteger(row.fields[0]);
      rising = rising && number > std::exchange(last, number);
    }
    return rising || rows_[0].quoted;
  }

  void RefuseRepeatedName(size_t column) const {
    const std::vector<std::string>& header = layout_.header;
    if (column >= header.size() || header[column].empty() ||
        std::ranges::count(header, Lower(header[column]), Lower) == 1)
      return;
    throw FormatError(header_line_,
                      "two columns are named " + Quote(header[column]) +
                          "; give positions with --source-column and --target-column");
  }

  std::string_view text_;
  Sample rows_;  // Those not yet taken as title or header.
  const ReadOptions& options_;
  GraphBuilder& builder_;
  TableLayout layout_;
  int64_t header_line_ = 0;
};

}  // namespace

std::vector<SampleRow> SampleRows(std::string_view text, char delimiter) {
  constexpr size_t kLeadingComments = 4;
  std::vector<SampleRow> sample;
  bool all_marked = true;
  for (Rows rows(text, delimiter); sample.size() < kSampleRows && rows.Next();) {
    all_marked = all_marked && rows.marked();
    if (all_marked && sample.size() == kLeadingComments) sample.erase(sample.begin());
    sample.push_back({{rows.fields().begin(), rows.fields().end()},
                      rows.number(),
                      rows.marked(),
                      rows.after_empty_row(),
                      rows.line().starts_with('"')});
  }
  return sample;
}

TableLayout FindLayout(std::string_view text, char delimiter, std::span<const SampleRow> sample,
                       const ReadOptions& options, GraphBuilder& builder) {
  return LayoutFinder(text, delimiter, sample, options, builder).Find();
}

}  // namespace k2ga::formats

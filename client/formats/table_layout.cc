#include "client/formats/table_layout.h"

#include <algorithm>

#include "client/formats/column_names.h"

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
    if (row.marked || FieldOf(row, column).empty()) continue;
    if (!IsNumeric(FieldOf(row, column))) return false;
    any = true;
  }
  return any;
}

class LayoutFinder {
 public:
  LayoutFinder(std::string_view text, char delimiter, Sample sample, GraphBuilder& builder)
      : text_(text), rows_(sample), options_(builder.options()), builder_(builder) {
    layout_.delimiter = delimiter;
  }

  TableLayout Find() {
    if (options_.header == false || !TakeKnownHeader()) {
      SkipTitles();
      if (!rows_.empty() && options_.header.value_or(false)) {
        TakeHeader(0);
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
      const auto pair = FindEndpointColumns(names);
      if (ColumnNamed(options_.source_column, names) || (pair && IsHeader(i, *pair))) {
        TakeHeader(i);
        return true;
      }
    }
    return false;
  }

  // "node1 node2" may well be an edge.
  [[nodiscard]] bool IsHeader(size_t index, std::pair<size_t, size_t> pair) const {
    const SampleRow& row = rows_[index];
    if (row.marked || options_.header || Simplify(row.fields[pair.first]) == "source") return true;
    if (IsNumericColumn(rows_.subspan(index + 1), pair.first)) return true;
    const std::string stem = row.fields[pair.first].substr(0, row.fields[pair.first].size() - 1);
    const bool others_alike = std::ranges::any_of(rows_, [&](const SampleRow& other) {
      return other.fields != row.fields && FieldOf(other, pair.first).starts_with(stem);
    });
    return !others_alike && !Recurs(row, pair.first, pair.second);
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
    if (IsNumericRow(first)) {
      RefuseCountLine(first);
      return;
    }
    bool words_above_numbers = false;
    for (size_t column = 0; column < first.fields.size(); ++column) {
      words_above_numbers |= !IsNumeric(first.fields[column]) && IsNumericColumn(rest, column);
    }
    const bool any_number = std::ranges::any_of(first.fields, IsNumeric);
    if (Recurs(first, 0, 1)) return;
    if (words_above_numbers && !any_number) {
      TakeHeader(0);
    } else if (layout_.delimiter == kWhiteSpace || any_number) {
      builder_.Note("line " + std::to_string(first.line) + " read as an edge (see --header)");
    } else {
      throw FormatError(first.line, Quote(FieldOf(first, 0)) + " and " + Quote(FieldOf(first, 1)) +
                                        " occur nowhere else, so this may be a header or an edge; "
                                        "say which with --header yes or --header no");
    }
  }

  // "5 3" above exactly three edges between nodes up to 5.
  void RefuseCountLine(const SampleRow& first) const {
    const std::optional<int64_t> nodes = ToInteger(first.fields[0]);
    const std::optional<int64_t> edges = ToInteger(first.fields[1]);
    if (!nodes || !edges || first.fields.size() != 2 || *edges < 3) return;
    int64_t count = 0;
    for (Rows rows(text_, layout_.delimiter); rows.Next();) {
      if (rows.number() <= first.line || rows.marked()) continue;
      const auto too_large = [&](size_t i) {
        return ToInteger(rows.Field(i)).value_or(0) > *nodes;
      };
      if (++count > *edges || too_large(0) || too_large(1)) return;
    }
    if (count < *edges) return;
    throw FormatError(first.line,
                      "this may be an edge, or the numbers of nodes and edges; say "
                      "which with --header no or --header yes");
  }

  [[nodiscard]] static std::optional<size_t> ColumnNamed(const std::string& flag,
                                                         const std::vector<std::string>& names) {
    if (flag.empty() || ToInteger(flag)) return std::nullopt;
    const auto found = std::ranges::find(names, Lower(flag), Lower);
    return found == names.end() ? std::nullopt : std::optional<size_t>(found - names.begin());
  }

  [[nodiscard]] size_t FlaggedColumn(const std::string& flag, const std::string& value) const {
    if (const int64_t position = ToInteger(value).value_or(0); position > 0) return position - 1;
    if (const std::optional<size_t> column = ColumnNamed(value, layout_.header)) return *column;
    throw FormatError(flag + " is " + Quote(value) +
                      ", but that is neither a column's name nor a position from 1");
  }

  void ChooseColumns() {
    const std::vector<std::string>& header = layout_.header;
    // R writes row names without a name for their column.
    const bool row_names = !header.empty() && !rows_.empty() && HasRowNumbers(header.size());
    if (row_names) layout_.header.insert(layout_.header.begin(), "");

    if (!options_.source_column.empty()) {
      layout_.source = FlaggedColumn("--source-column", options_.source_column);
      layout_.target = FlaggedColumn("--target-column", options_.target_column);
      if (layout_.source == layout_.target) {
        throw FormatError("--source-column and --target-column name the same column");
      }
    } else if (const auto pair = FindEndpointColumns(header)) {
      std::tie(layout_.source, layout_.target) = *pair;
      RefuseRepeatedName(header[layout_.source]);
      RefuseRepeatedName(header[layout_.target]);
    } else if (header.size() > 2) {
      ChooseAmongUnknownNames();
    } else if (header.size() == 2 && IsNumericColumn(rows_, 0) != IsNumericColumn(rows_, 1)) {
      throw FormatError(header_line_,
                        "one column holds numbers and the other names, so one may be no nodes; if "
                        "both are, use --source-column 1 --target-column 2");
    }
    layout_.columns_certain = !header.empty() || !options_.source_column.empty();
    if (std::max(layout_.source, layout_.target) < header.size()) {
      builder_.Note("edges from columns " + Quote(header[layout_.source]) + " and " +
                    Quote(header[layout_.target]));
    }
  }

  [[nodiscard]] bool HasRowNumbers(size_t named) const {
    int64_t number = 0;
    return std::ranges::all_of(rows_, [&](const SampleRow& row) {
      return row.fields.size() == named + 1 && ToInteger(row.fields[0]) == ++number;
    });
  }

  void RefuseRepeatedName(const std::string& name) const {
    if (std::ranges::count(layout_.header, Lower(name), Lower) == 1) return;
    throw FormatError(header_line_,
                      "two columns are named " + Quote(name) +
                          "; give positions with --source-column and --target-column");
  }

  void ChooseAmongUnknownNames() {
    std::vector<size_t> candidates;
    for (size_t column = 0; column < layout_.header.size(); ++column) {
      if (!IsAttributeName(layout_.header[column])) candidates.push_back(column);
    }
    if (candidates.size() > 2) {
      std::erase_if(candidates, [&](size_t column) { return IsNumericColumn(rows_, column); });
    }
    if (candidates.size() != 2) {
      throw FormatError(header_line_,
                        "cannot tell which two columns hold the nodes; name them "
                        "with --source-column and --target-column");
    }
    layout_.source = candidates[0];
    layout_.target = candidates[1];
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
                      rows.after_empty_row()});
  }
  return sample;
}

TableLayout FindLayout(std::string_view text, char delimiter, std::span<const SampleRow> sample,
                       GraphBuilder& builder) {
  return LayoutFinder(text, delimiter, sample, builder).Find();
}

}  // namespace k2ga::formats

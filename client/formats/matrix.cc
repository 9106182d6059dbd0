#include <algorithm>
#include <cmath>

#include "client/formats/readers.h"
#include "client/formats/table_layout.h"

namespace k2ga::formats {
namespace {

struct MatrixShape {
  int64_t first_line = 1;           // Of the values.
  std::vector<std::string> labels;  // Empty if the nodes are numbered from 0.
  bool row_labels = false;
  size_t size = 0;
};

// The rows of the sample from the first that could belong to a matrix.
std::vector<SampleRow> MatrixRows(std::string_view text, char delimiter) {
  std::vector<SampleRow> rows = SampleRows(text, delimiter);
  std::erase_if(rows, [](const SampleRow& row) { return row.marked && row.fields[0].size() == 1; });
  rows.erase(rows.begin(), std::ranges::find_if(
                               rows, [](const SampleRow& row) { return row.fields.size() > 1; }));
  return rows;
}

bool IsCell(std::string_view field) { return field.empty() || ToNumber(field); }

MatrixShape FindShape(std::span<const SampleRow> rows) {
  const std::vector<std::string>& top = rows[0].fields;
  const Words below =
      rows.size() > 1 ? Words(rows[1].fields.begin(), rows[1].fields.end()) : Words();
  MatrixShape shape{.first_line = rows[0].line, .size = top.size()};
  const bool words_on_top = !std::ranges::all_of(top, IsCell);
  const bool words_below = !below.empty() && !IsCell(below[0]);
  // The corner is empty or a word such as "node"; or, as R writes it, left out.
  const bool no_corner = below.size() > top.size() || (words_below && below[0] == top[0]);
  const bool corner = !no_corner && (top[0].empty() || words_below ||
                                     (!IsCell(top[0]) && !below.empty() && below[0] == top[1]));
  if (corner || no_corner || words_on_top) {
    shape.labels.assign(top.begin() + (corner ? 1 : 0), top.end());
    shape.row_labels = corner || no_corner;
    shape.size = shape.labels.size();
    ++shape.first_line;
  }
  return shape;
}

bool HasPlainMatrixValues(std::span<const SampleRow> rows, size_t size) {
  bool binary = true;
  bool symmetric = true;
  bool empty_diagonal = true;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].fields.size() != size || i >= size) return false;
    for (size_t j = 0; j < size; ++j) {
      const std::optional<double> value = ToNumber(rows[i].fields[j]);
      if (!value) return false;
      binary = binary && (*value == 0 || *value == 1);
      empty_diagonal = empty_diagonal && (i != j || value == 0);
      symmetric = symmetric && (j >= i || value == ToNumber(rows[j].fields[i]));
    }
  }
  // Edge lists have a few columns, so a small square needs more to show for it.
  constexpr size_t kWidestEdgeList = 5;
  if (size > kWidestEdgeList) return true;
  return size > 2 && (binary || (symmetric && empty_diagonal));
}

void ReadCells(const Rows& rows, uint32_t node, const MatrixShape& shape, GraphBuilder& builder) {
  const size_t skipped = shape.row_labels ? 1 : 0;
  if (rows.fields().size() > shape.size + skipped) {
    rows.Fail("this row has more than the matrix's " +
              Counted(static_cast<int64_t>(shape.size), "column"));
  }
  for (size_t column = skipped; column < rows.fields().size(); ++column) {
    const std::string_view cell = rows.Field(column);
    if (!IsCell(cell))
      rows.Fail(Quote(cell) + " is not a number; if this is no matrix, use --format");
    const double value = ToNumber(cell).value_or(0);
    if (value == 0 || std::isnan(value)) continue;
    if (value != 1) builder.NoteWeights();
    builder.AddEdge(node, column - skipped);
  }
}

}  // namespace

bool LooksLikeMatrix(std::string_view text, const ReadOptions& options) {
  if (!options.source_column.empty()) return false;
  const std::vector<SampleRow> sample = MatrixRows(text, ChooseDelimiter(text, options.delimiter));
  if (sample.size() < 3) return false;
  const MatrixShape shape = FindShape(sample);
  const std::span<const SampleRow> rows = std::span(sample).subspan(shape.labels.empty() ? 0 : 1);
  if (!shape.row_labels) {
    // A wide one may be cut short, or longer than the sample.
    return (rows.size() == shape.size || shape.size > 8) && HasPlainMatrixValues(rows, shape.size);
  }
  std::vector<std::string> labels = shape.labels;
  std::ranges::sort(labels);
  return shape.size > 1 && rows.size() <= shape.size &&
         std::ranges::all_of(rows, [&](const SampleRow& row) {
           return std::ranges::binary_search(labels, row.fields[0]) &&
                  std::all_of(row.fields.begin() + 1, row.fields.end(), IsCell);
         });
}

void ReadMatrix(std::string_view text, GraphBuilder& builder) {
  const char delimiter = ChooseDelimiter(text, builder.options().delimiter);
  const std::vector<SampleRow> sample = MatrixRows(text, delimiter);
  if (sample.empty()) throw FormatError("no row has two columns or more");
  const MatrixShape shape = FindShape(sample);
  if (shape.labels.empty())
    builder.AddNumbered(0, static_cast<int64_t>(shape.size), sample[0].line);
  for (const std::string& label : shape.labels) {
    if (builder.Find(label))
      throw FormatError(sample[0].line, "two columns are named " + Quote(label));
    builder.Node(label);
  }
  builder.ExpectBothEnds();

  Rows rows(text, delimiter);
  size_t count = 0;
  while (rows.Next()) {
    if (rows.number() < shape.first_line || (rows.marked() && !builder.Find(rows.Field(0))))
      continue;
    if (count == shape.size) rows.Fail("the matrix has more rows than columns");
    const std::optional<uint32_t> node = shape.row_labels ? builder.Find(rows.Field(0)) : count;
    if (!node) rows.Fail("no column is named " + Quote(rows.Field(0)));
    ReadCells(rows, *node, shape, builder);
    ++count;
  }
  if (count < shape.size) {
    rows.Fail("the matrix has " + Counted(static_cast<int64_t>(shape.size), "column") + " but " +
              Counted(static_cast<int64_t>(count), "row") +
              ". It is cut short, or an edge list that needs --format edgelist");
  }
}

}  // namespace k2ga::formats

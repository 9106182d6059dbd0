#include "client/formats/readers.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

// Whether the value from this word on, real or complex, is other than zero.
bool IsNonZero(const Lines& lines, size_t first) {
  return lines.Number(first) != 0 ||
         (lines.words().size() > first + 1 && lines.Number(first + 1) != 0);
}

struct MatrixSize {
  int64_t rows;
  int64_t columns;
  int64_t first_column;  // Its node: after those of the rows if the graph is two-mode.
};

void ReadCoordinates(Lines& lines, MatrixSize size, bool pattern, GraphBuilder& builder) {
  const int64_t announced = lines.Integer(2, "the number of entries");
  int64_t entries = 0;
  for (; lines.NextData("%"); ++entries) {
    const int64_t row = lines.Integer(0, "the row", 1, size.rows);
    const int64_t column = lines.Integer(1, "the column", 1, size.columns);
    if (!pattern && !IsNonZero(lines, 2)) continue;
    builder.AddEdge(row - 1, size.first_column + column - 1);
    if (!pattern) builder.DescribeLastEdge("weight", lines.words()[2]);
  }
  lines.ExpectCount(entries, announced, "value");
  if (entries > builder.edge_count()) {
    builder.Note(Counted(entries - builder.edge_count(), "zero") + " dropped");
  }
}

// Column by column; of a symmetric matrix only the lower triangle, and of a skew one no diagonal.
void ReadArray(Lines& lines, MatrixSize size, const std::string& symmetry, GraphBuilder& builder) {
  const int64_t below = symmetry == "skew-symmetric" ? 1 : 0;
  for (int64_t column = 0; column < size.columns; ++column) {
    for (int64_t row = symmetry == "general" ? 0 : column + below; row < size.rows; ++row) {
      if (!lines.NextData("%")) lines.Fail("the matrix is cut short");
      if (!IsNonZero(lines, 0)) continue;
      builder.AddEdge(row, size.first_column + column);
      builder.DescribeLastEdge("weight", lines.words()[0]);
    }
  }
  if (lines.NextData("%")) lines.Fail("more values than the matrix has room for");
}

}  // namespace

void ReadMatrixMarket(std::string_view text, GraphBuilder& builder) {
  Lines lines(text);
  if (!lines.NextData("") || lines.words().size() < 5 ||
      !Lower(lines.words()[0]).ends_with("%matrixmarket")) {
    lines.Fail("expected a banner such as %%MatrixMarket matrix coordinate pattern symmetric");
  }
  const bool dense = Lower(lines.words()[2]) == "array";
  const bool pattern = Lower(lines.words()[3]) == "pattern";
  const std::string symmetry = Lower(lines.words()[4]);
  if (!pattern) builder.NoteWeights();
  builder.SetOneWay(symmetry == "general");
  if (symmetry == "general") builder.NoteDirection();

  if (!lines.NextData("%")) lines.Fail("the matrix's size is missing; the file is cut short");
  if (lines.words().size() != (dense ? 2 : 3)) lines.Fail("expected the matrix's size");
  MatrixSize size{lines.Integer(0, "the number of rows"), lines.Integer(1, "the number of columns"),
                  0};
  builder.AddNumbered(1, size.rows, lines.number());
  if (size.rows != size.columns || builder.options().two_mode) {
    if (symmetry != "general") lines.Fail("a two-mode matrix cannot be " + Quote(symmetry));
    builder.SetModes("row", "column");
    builder.AddNumbered(1, size.columns, lines.number(), /*second_mode=*/true);
    size.first_column = size.rows;
  }
  if (dense) {
    ReadArray(lines, size, symmetry, builder);
  } else {
    ReadCoordinates(lines, size, pattern, builder);
  }
}

}  // namespace k2ga::formats

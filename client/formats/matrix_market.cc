#include "client/formats/readers.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

// Whether the value from this word on, real or complex, is other than zero.
bool IsNonZero(const Lines& lines, size_t first) {
  return lines.Number(first) != 0 ||
         (lines.words().size() > first + 1 && lines.Number(first + 1) != 0);
}

void ReadCoordinates(Lines& lines, int64_t size, bool pattern, GraphBuilder& builder) {
  const int64_t announced = lines.Integer(2, "the number of entries");
  int64_t entries = 0;
  for (; lines.NextData("%"); ++entries) {
    const int64_t row = lines.Integer(0, "the row", 1, size);
    const int64_t column = lines.Integer(1, "the column", 1, size);
    if (pattern || IsNonZero(lines, 2)) builder.AddEdge(row - 1, column - 1);
  }
  lines.ExpectCount(entries, announced, "value");
  if (entries > builder.edge_count()) {
    builder.Note(Counted(entries - builder.edge_count(), "zero") + " dropped");
  }
}

// Column by column; of a symmetric matrix only the lower triangle, and of a skew one no diagonal.
void ReadArray(Lines& lines, int64_t size, const std::string& symmetry, GraphBuilder& builder) {
  const int64_t below = symmetry == "skew-symmetric" ? 1 : 0;
  for (int64_t column = 0; column < size; ++column) {
    for (int64_t row = symmetry == "general" ? 0 : column + below; row < size; ++row) {
      if (!lines.NextData("%")) lines.Fail("the matrix is cut short");
      if (IsNonZero(lines, 0)) builder.AddEdge(row, column);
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
  if (symmetry == "general") builder.NoteDirection();

  if (!lines.NextData("%")) lines.Fail("the matrix's size is missing; the file is cut short");
  const int64_t size = lines.Integer(0, "the number of rows");
  if (lines.Integer(1, "the number of columns") != size) {
    lines.Fail("the matrix is not square, so it is no adjacency matrix");
  }
  builder.AddNumbered(1, size, lines.number());
  if (dense) {
    ReadArray(lines, size, symmetry, builder);
  } else {
    ReadCoordinates(lines, size, pattern, builder);
  }
}

}  // namespace k2ga::formats

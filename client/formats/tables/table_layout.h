#pragma once

#include <span>

#include "client/formats/graph_builder.h"
#include "client/formats/tables/rows.h"

namespace k2ga::formats {

// One of a table's first rows.
struct SampleRow {
  std::vector<std::string> fields;
  int64_t line;
  bool marked;
  bool after_empty_row;
  bool quoted;  // Its first field.
};

// Up to 200 rows. Of marked lines before the first other row, only the last few.
[[nodiscard]] std::vector<SampleRow> SampleRows(std::string_view text, char delimiter);

// Where a table keeps its edges.
struct TableLayout {
  char delimiter = kWhiteSpace;
  int64_t first_line = 1;  // Of the edges; titles and the header come before it.
  std::vector<std::string> header;
  size_t source = 0;
  size_t target = 1;
  // The flags or a header settle the columns, so the rows' other fields need no scrutiny.
  bool columns_certain = false;
  bool numeric = false;                    // The sampled nodes are all numbers, or missing.
  std::optional<int64_t> announced_nodes;  // By a first row that counts the nodes and edges.
};

// Notes what it assumes in the builder. Throws FormatError where the table is
// ambiguous.
[[nodiscard]] TableLayout FindLayout(std::string_view text, char delimiter,
                                     std::span<const SampleRow> sample, const ReadOptions& options,
                                     GraphBuilder& builder);

}  // namespace k2ga::formats

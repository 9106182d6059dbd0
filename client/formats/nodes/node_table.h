#pragma once

#include "client/formats/graph_builder.h"
#include "client/formats/nodes/name_index.h"

namespace k2ga::formats {

// A table with a row for each of some nodes or edges: their attributes, costs or weights.
struct NodeTable {
  struct Row {
    std::vector<std::string> fields;
    int64_t line;

    [[nodiscard]] std::string_view Field(size_t column) const {
      return column < fields.size() ? std::string_view(fields[column]) : std::string_view();
    }
  };

  std::vector<std::string> header;  // Empty if there is none.
  std::vector<Row> rows;
  size_t width = 0;
  size_t node_column = 0;
};

[[nodiscard]] bool HasNumber(std::span<const std::string> fields);

// All rows but the comments, with no header taken yet.
[[nodiscard]] NodeTable SplitTable(std::string_view text, char delimiter, const NameIndex& index);

// Skips titles and comments, and finds the column that holds the graph's nodes unless `node_column`
// names it. Throws FormatError.
[[nodiscard]] NodeTable ParseNodeTable(std::string_view text, const NameIndex& index,
                                       const std::string& node_column);

// For --nodes: adds the nodes that have no edge, and the other columns as attributes.
void AddNodeTable(InputFile file, GraphBuilder& builder);

}  // namespace k2ga::formats

#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace k2ga::formats {

// What the flags of the same names say. Whatever is left empty is worked out from the file.
struct ReadOptions {
  std::string format;
  std::string encoding;
  std::string delimiter;
  // A header's name, or a position from 1.
  std::string source_column;
  std::string target_column;
  std::optional<bool> header;
  // Whether lines that start with # or % are comments.
  std::optional<bool> comments;
  // Whether a row with one name is an isolated node, and no error.
  bool lone_nodes = false;
  int64_t max_bytes = int64_t{4} << 30;  // After unpacking.
  int64_t max_nodes = 50'000'000;
  // Whether the two ends of an edge are nodes of different kinds, even where their names are equal.
  bool two_mode = false;
  // Conditions such as score>=700, which an edge must all meet.
  std::vector<std::string> where;
  std::string member;       // Of an archive or a workbook.
  std::string node_column;  // Of the node table or the cost file.
  // Which of how many files this is, from 0, so that advice can be pasted as it stands.
  std::pair<size_t, size_t> entry{0, 1};
};

// A file that has been read. Without a name, there is none.
struct InputFile {
  std::string name;
  std::string bytes;
  std::string member;  // As in ReadOptions, for this file alone.
};

struct NodeValue {
  uint32_t node;
  std::string text;
};

struct ParsedEdge {
  uint32_t source;
  uint32_t target;
};

// A simple undirected graph. The names are distinct, valid UTF-8, and spelled as in the file but
// for what node_names.h says.
struct ParsedGraph {
  std::vector<std::string> names;
  std::vector<ParsedEdge> edges;
  std::string format;
  // What was dropped, ignored or assumed.
  std::vector<std::string> notes;
  // By the name of a node attribute, or of a column of the node table. A later value overrules.
  std::map<std::string, std::vector<NodeValue>> attributes;
  // If it was one table, the positions of its source and target, from 0.
  std::vector<size_t> columns;

  // All of the above in one line.
  [[nodiscard]] std::string Summary() const;
};

}  // namespace k2ga::formats

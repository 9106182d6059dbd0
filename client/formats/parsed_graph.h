#pragma once

#include <cstdint>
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
};

struct ParsedEdge {
  uint32_t source;
  uint32_t target;
};

// A simple undirected graph. The names are distinct, valid UTF-8, and spelled as in the file.
struct ParsedGraph {
  std::vector<std::string> names;
  std::vector<ParsedEdge> edges;
  std::string format;
  // What was dropped, ignored or assumed.
  std::vector<std::string> notes;

  // All of the above in one line.
  [[nodiscard]] std::string Summary() const;
};

}  // namespace k2ga::formats

#pragma once

#include <string>
#include <vector>

#include "client/app/json.h"

namespace k2ga::app {

// A table for people, with the sentences around it. Any text in it may be the user's.
struct Table {
  using Row = std::vector<std::string>;

  std::string kind;   // For a page that shows only some: "cut", "ranking" and so on.
  std::string title;  // May be empty.
  std::string sides;  // For each column, 'l' or 'r'.
  Row header;
  std::vector<Row> rows;
  std::vector<std::string> notes;  // Below it.

  // Adds a note on the rows that are left out, if any are.
  void NoteOmitted(int64_t count);
};

[[nodiscard]] std::string AsText(const Table& table);
[[nodiscard]] std::string AsHtml(const Table& table);
[[nodiscard]] Json AsJson(const Table& table);

// As text of HTML or SVG.
[[nodiscard]] std::string Escaped(std::string_view text);

// In characters.
[[nodiscard]] int64_t WidthOf(std::string_view text);
// The text with spaces before it, up to so many characters.
[[nodiscard]] std::string Padded(const std::string& text, int64_t width);

}  // namespace k2ga::app

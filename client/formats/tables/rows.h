#pragma once

#include <deque>

#include "client/formats/text.h"

namespace k2ga::formats {

// Stands for any run of spaces and tabs.
inline constexpr char kWhiteSpace = ' ';

// A cursor over the rows of a delimited text, with quoting as in RFC 4180. Fields are trimmed
// unless they are quoted, and empty ones at the end of a row are dropped.
class Rows {
 public:
  Rows(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  // Moves to the next row that is not empty. False at the end.
  bool Next();

  // Valid until the next row.
  [[nodiscard]] const Words& fields() const { return fields_; }
  // Empty where the row is too short.
  [[nodiscard]] std::string_view Field(size_t index) const {
    return index < fields_.size() ? fields_[index] : std::string_view();
  }
  // The row's first line as written.
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] int64_t number() const { return number_; }
  // Whether it starts with an unquoted # or %.
  [[nodiscard]] bool marked() const { return IsMarked(line_); }
  [[nodiscard]] bool after_empty_row() const { return after_empty_row_; }
  [[noreturn]] void Fail(const std::string& cause) const { throw FormatError(number_, cause); }

  [[nodiscard]] static bool IsMarked(std::string_view line) {
    line = Trim(line);
    return line.starts_with('#') || line.starts_with('%');
  }

 private:
  void SplitPlain();
  void SplitQuoted();
  // Reads the quoted field that starts rest_, if it is one.
  bool TakeQuotedField();

  std::string_view rest_;
  char delimiter_;
  std::string_view line_;
  Words fields_;
  std::deque<std::string> unescaped_;
  int64_t number_ = 0;
  int64_t next_number_ = 1;
  bool after_empty_row_ = false;
};

// The delimiter that `flag` names, or else the one that the text's first rows use.
[[nodiscard]] char ChooseDelimiter(std::string_view text, const std::string& flag);

}  // namespace k2ga::formats

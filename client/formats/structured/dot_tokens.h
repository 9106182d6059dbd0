#pragma once

#include <string>
#include <string_view>

namespace k2ga::formats {

// A cursor over the tokens of Graphviz's DOT language. Throws FormatError.
class DotTokens {
 public:
  explicit DotTokens(std::string_view text) : text_(text) { Advance(); }

  [[nodiscard]] bool AtEnd() const { return kind_ == Kind::kEnd; }
  [[nodiscard]] bool AtName() const { return kind_ == Kind::kWord || kind_ == Kind::kQuoted; }
  // Whether it is at this keyword, in any letter case, or at this punctuation.
  [[nodiscard]] bool At(std::string_view token) const;

  // Moves past the token if it is there.
  bool Take(std::string_view token);
  void Expect(std::string_view token);
  // Without its quotes and escapes.
  std::string TakeName();

  [[noreturn]] void Fail(const std::string& cause) const;

 private:
  enum class Kind : uint8_t { kEnd, kWord, kQuoted, kPunctuation };

  void Advance();
  void SkipBlanks();
  void ReadQuoted();
  void ReadHtml();
  [[noreturn]] void FailExpecting(const std::string& what) const;

  std::string_view text_;
  size_t at_ = 0;
  Kind kind_ = Kind::kEnd;
  std::string value_;
};

}  // namespace k2ga::formats

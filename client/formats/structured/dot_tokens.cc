#include "client/formats/structured/dot_tokens.h"

#include <algorithm>

#include "client/formats/text.h"

namespace k2ga::formats {

bool DotTokens::At(std::string_view token) const {
  return kind_ != Kind::kQuoted && value_.size() == token.size() && Lower(value_) == token;
}

bool DotTokens::Take(std::string_view token) {
  if (!At(token)) return false;
  Advance();
  return true;
}

void DotTokens::Expect(std::string_view token) {
  if (!Take(token)) FailExpecting(std::string(token));
}

std::string DotTokens::TakeName() {
  if (!AtName()) FailExpecting("a name");
  std::string name = value_;
  Advance();
  while (Take("+")) {
    if (kind_ != Kind::kQuoted) FailExpecting("a quoted string");
    name += value_;
    Advance();
  }
  return name;
}

void DotTokens::Fail(const std::string& cause) const {
  throw FormatError(LineAt(text_, at_), cause);
}

void DotTokens::FailExpecting(const std::string& what) const {
  Fail("expected " + what + (AtEnd() ? "; the file is cut short" : ", found " + Quote(value_)));
}

void DotTokens::SkipBlanks() {
  while ((at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size())) < text_.size()) {
    const std::string_view rest = text_.substr(at_);
    if (rest.starts_with("//") || rest.starts_with('#')) {
      at_ = text_.find('\n', at_);
    } else if (rest.starts_with("/*")) {
      if (rest.find("*/", 2) == std::string_view::npos) Fail("a comment never closes");
      at_ += rest.find("*/", 2) + 2;
    } else {
      return;
    }
  }
}

void DotTokens::Advance() {
  SkipBlanks();
  value_.clear();
  kind_ = Kind::kEnd;
  const std::string_view rest = text_.substr(at_);
  if (rest.empty()) return;
  if (rest[0] == '"') return ReadQuoted();
  if (rest[0] == '<') return ReadHtml();
  const bool arrow = rest.starts_with("--") || rest.starts_with("->");
  size_t length = arrow
                      ? 2
                      : std::min(rest.find_first_of(" \t\n{}[];,=:+-\"</#", rest[0] == '-' ? 1 : 0),
                                 rest.size());
  // As in 1e-05, which tools write though DOT has no such numbers.
  const size_t exponent_end =
      std::min(rest.find_first_not_of("0123456789", length + 1), rest.size());
  if (!arrow && length > 1 && Lower(rest.substr(length - 1, 1)) == "e" &&
      ToNumber(rest.substr(0, exponent_end)))
    length = exponent_end;
  kind_ = arrow || length == 0 ? Kind::kPunctuation : Kind::kWord;
  value_ = rest.substr(0, std::max<size_t>(length, 1));
  at_ += value_.size();
}

void DotTokens::ReadQuoted() {
  kind_ = Kind::kQuoted;
  for (size_t at = at_ + 1; at < text_.size(); ++at) {
    if (text_[at] == '"') {
      at_ = at + 1;
      return;
    }
    if (text_[at] != '\\' || at + 1 == text_.size()) {
      value_ += text_[at];
    } else if (const char escaped = text_[++at]; escaped != '\n') {
      value_.append(escaped == '"' ? "" : "\\") += escaped;
    }
  }
  Fail("a string never closes; the file is cut short");
}

void DotTokens::ReadHtml() {
  kind_ = Kind::kQuoted;
  int64_t depth = 0;
  for (size_t at = at_; at < text_.size(); ++at) {
    depth += text_[at] == '<' ? 1 : text_[at] == '>' ? -1 : 0;
    if (depth > 0) continue;
    value_ = text_.substr(at_ + 1, at - at_ - 1);
    at_ = at + 1;
    return;
  }
  Fail("a < never closes; the file is cut short");
}

}  // namespace k2ga::formats

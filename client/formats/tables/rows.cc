#include "client/formats/tables/rows.h"

#include <algorithm>
#include <array>
#include <set>

namespace k2ga::formats {
namespace {

constexpr size_t kNone = std::string_view::npos;
constexpr size_t kSampleLines = 500;

// Without the {...} that NetworkX puts after an edge.
std::string_view WithoutAttributes(std::string_view line) {
  if (line.ends_with('}')) line = line.substr(0, line.find(" {"));
  return line;
}

bool HasUnquoted(std::string_view line, char delimiter) {
  bool quoted = false;
  char previous = ',';
  for (size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '(' && line[0] == '(')
      at += std::max<size_t>(1, TupleLength(line.substr(at))) - 1;
    const char c = line[at];
    if (c == delimiter && !quoted) return true;
    // An inch mark in the middle of a name opens nothing.
    if (c == '"') quoted = !quoted && std::string_view(",;|\t \"").find(previous) != kNone;
    previous = c;
  }
  return false;
}

// Whether white space makes more sense of the lines than a delimiter that they also have.
bool PrefersWhiteSpace(const Words& sample, char delimiter, size_t covered) {
  Words words;
  size_t numeric = 0;
  size_t decimal_commas = 0;
  size_t pairs = 0;
  size_t within_names = 0;
  std::array<std::set<std::string_view>, 2> ends;
  for (const std::string_view line : sample) {
    SplitWords(line, words, /*quotes=*/true);
    if (words.size() < 2) continue;
    const auto holds_it = [&](std::string_view word) {
      return word.find(delimiter, 1) < word.size() - 1;
    };
    within_names += holds_it(words[0]) && holds_it(words[1]) ? 1 : 0;
    for (const size_t end : {0, 1}) ends[end].insert(words[end]);
    pairs += words.size() == 2 ? 1 : 0;
    numeric += ToInteger(words[0]) && ToInteger(words[1]) ? 1 : 0;
    const bool only_in_last = line.find(',') >= line.size() - words.back().size();
    decimal_commas += words.size() > 2 && only_in_last && ToNumber(words.back()) ? 1 : 0;
  }
  if (delimiter == '\t') {
    // Tabs and spaces mixed, within lines as in KONECT or from one line to the next.
    const bool spaced = std::ranges::any_of(
        sample, [](std::string_view line) { return line.find(' ') < line.find('\t'); });
    return (spaced && numeric == sample.size()) ||
           (covered < sample.size() && pairs == sample.size());
  }
  // As in "Paris,+France Lyon,+France".
  if (within_names == sample.size() &&
      std::ranges::any_of(ends[0], [&](auto name) { return ends[1].contains(name); }))
    return true;
  return numeric == sample.size() || (delimiter == ',' && decimal_commas == sample.size());
}

// A delimiter such as #, where the first line has no usual one and all have it equally
// often.
std::optional<char> RareDelimiter(const Words& sample) {
  if (sample.size() < 2 || sample[0].find_first_of(" \t;,|") != kNone) return std::nullopt;
  for (const char candidate : {'#', '~', '^'}) {
    const int64_t count = std::ranges::count(sample[0], candidate);
    const auto agrees = [&](std::string_view line) {
      return std::ranges::count(line, candidate) == count;
    };
    if (count > 0 && std::ranges::all_of(sample, agrees)) return candidate;
  }
  return std::nullopt;
}

}  // namespace

bool Rows::Next() {
  after_empty_row_ = false;
  for (; !rest_.empty(); after_empty_row_ = true) {
    number_ = next_number_++;
    line_ = rest_.substr(0, rest_.find('\n'));
    fields_.clear();
    if (delimiter_ != kWhiteSpace && line_.find('"') != kNone && !Trim(line_).starts_with("# ")) {
      SplitQuoted();
    } else {
      SplitPlain();
      rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
    }
    while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
    if (!fields_.empty()) return true;
  }
  return false;
}

void Rows::SplitPlain() {
  if (delimiter_ == kWhiteSpace) {
    SplitWords(Trim(line_), fields_, /*quotes=*/true);
    // After the two names, # starts a remark, and NetworkX's {...} is one field.
    for (size_t i = 2; i < fields_.size(); ++i) {
      if (fields_[i].starts_with('#')) fields_.resize(i);
      if (i < fields_.size() && fields_[i].starts_with('{')) fields_.resize(i + 1);
    }
    return;
  }
  for (size_t start = 0; start <= line_.size();) {
    // NetworkX quotes neither its tuples nor its {...}.
    const std::string_view rest = line_.substr(start);
    size_t whole = line_.starts_with('(') ? TupleLength(rest) : 0;
    if (fields_.size() > 1 && rest.starts_with("{'") && rest.ends_with('}')) whole = rest.size();
    const size_t end = std::min(line_.find(delimiter_, start + whole), line_.size());
    fields_.push_back(Trim(line_.substr(start, end - start)));
    start = end + 1;
  }
}

void Rows::SplitQuoted() {
  unescaped_.clear();
  const std::string ends{delimiter_, '\n'};
  for (bool more = true; more;) {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    const bool quoted = TakeQuotedField();
    const size_t end = std::min(rest_.find_first_of(ends), rest_.size());
    if (!quoted) fields_.push_back(Trim(rest_.substr(0, end)));
    more = end < rest_.size() && rest_[end] == delimiter_;
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
  }
}

bool Rows::TakeQuotedField() {
  if (!rest_.starts_with('"')) return false;
  std::string value;
  size_t at = 1;
  while (true) {
    const size_t close = rest_.find('"', at);
    if (close == kNone) Fail("a quote opens and never closes; is the file cut short?");
    value += rest_.substr(at, close - at);
    at = close + 1;
    if (!rest_.substr(at).starts_with('"')) break;
    value += rest_[at++];
  }
  const std::string_view after =
      rest_.substr(std::min(rest_.find_first_not_of(' ', at), rest_.size()));
  const int64_t line_breaks = std::ranges::count(value, '\n');
  if (!after.empty() && after[0] != delimiter_ && after[0] != '\n') {
    if (line_breaks > 0) Fail("a quote opens and does not close where the field ends");
    return false;  // A name such as "Big" Joe.
  }
  next_number_ += line_breaks;
  fields_.push_back(unescaped_.emplace_back(std::move(value)));
  rest_ = after;
  return true;
}

char ChooseDelimiter(std::string_view text, const std::string& flag) {
  if (flag == "tab" || flag == "\\t") return '\t';
  if (flag == "space") return kWhiteSpace;
  if (flag.size() == 1) return flag[0];
  if (!flag.empty()) throw FormatError("--delimiter must be one character, tab or space");
  // Excel's hint.
  if (text.size() > 5 && Lower(text.substr(0, 4)) == "sep=" && text[5] == '\n') return text[4];

  Words sample;
  Words marked;
  for (Lines lines(text); sample.size() < kSampleLines && lines.NextData("");) {
    if (!Rows::IsMarked(lines.line())) {
      sample.push_back(WithoutAttributes(lines.line()));
    } else if (marked.size() < kSampleLines) {
      marked.push_back(lines.line());
    }
  }
  if (sample.empty()) sample = marked;
  if (const std::optional<char> rare = RareDelimiter(sample)) return *rare;
  // In this order, since commas also occur within fields, as in 12,5.
  char best = kWhiteSpace;
  size_t best_count = 0;
  for (const char candidate : {'\t', ';', ',', '|'}) {
    const size_t count = std::ranges::count_if(
        sample, [&](std::string_view line) { return HasUnquoted(line, candidate); });
    if (count > best_count) {
      best = candidate;
      best_count = count;
    }
  }
  if (2 * best_count < sample.size() || PrefersWhiteSpace(sample, best, best_count)) {
    return kWhiteSpace;
  }
  return best;
}

}  // namespace k2ga::formats

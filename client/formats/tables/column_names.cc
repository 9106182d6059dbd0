#include "client/formats/tables/column_names.h"

#include <algorithm>
#include <array>
#include <map>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

struct Ends {
  std::string_view source;
  std::string_view target;
  bool telling;             // Even on their own, they are seldom anything else.
  bool only_alone = false;  // Beside other columns, they may as well be data.
};

constexpr std::array<Ends, 46> kEnds{{
    {"source", "target", true},
    {"from", "to", true},
    {"src", "dst", true},
    {"src", "dest", true},
    {"src", "tgt", true},
    {"src", "trg", true},
    {"source", "destination", true},
    {"source", "dest", true},
    {"source", "sink", true},
    {"origin", "destination", true},
    {"origin", "dest", true},
    {"orig", "dest", true},
    {"sender", "receiver", true},
    {"sender", "recipient", true},
    {"parent", "child", true},
    {"quelle", "ziel", true},
    {"von", "nach", true},
    {"u", "v", true},
    {"ego", "alter", true},
    {"supplier", "customer", true},
    {"exporter", "importer", true},
    {"caller", "callee", true},
    {"package", "dependency", true, true},
    {"package", "requires", true, true},
    {"package", "needs", true, true},
    {"package", "depends", true, true},
    {"citing", "cited", true},
    {"follower", "followee", true},
    {"lender", "borrower", true},
    {"seller", "buyer", true},
    {"bait", "prey", true},
    {"regulator", "target", true},
    {"subject", "object", true},
    {"tail", "head", false},
    {"start", "end", false},
    {"begin", "end", false},
    {"init", "term", false},
    {"upstream", "downstream", false},
    {"left", "right", false},
    {"first", "second", false},
    {"hv", "lv", false},
    {"f", "t", false},
    {"i", "j", false},
    {"1", "2", false},
    {"0", "1", false},
    {"a", "b", false},
}};

bool IsIn(std::string_view word, std::string_view list) {
  return !word.empty() && list.find(" " + std::string(word) + " ") != std::string_view::npos;
}

bool IsAttributeWord(std::string_view word) {
  return IsIn(
      word,
      " weight value type kind category class label time date datetime timestamp year month day"
      " duration count cost price amount distance length km capacity score rate rating status"
      " lat lon lng long latitude longitude x y z voltage kv pvalue comment note geometry color "
      "colour ");
}

bool EndsInNodeWord(std::string_view stem) {
  return std::ranges::any_of(Words{"id", "node", "vertex", "station", "bus", "airport", "junction"},
                             [&](std::string_view word) { return stem.ends_with(word); });
}

// "FromNodeId2" gives from, node, id and 2.
std::vector<std::string> WordsOfName(std::string_view name) {
  const auto kind = [](char c) {
    if (c >= '0' && c <= '9') return '0';
    if (c >= 'A' && c <= 'Z') return 'A';
    return (c >= 'a' && c <= 'z') || (c & 0x80) != 0 ? 'a' : ' ';
  };
  std::vector<std::string> words;
  char previous = ' ';
  for (const char c : name) {
    const char current = kind(c);
    if (current != ' ' && current != previous && (previous != 'A' || current != 'a'))
      words.emplace_back();
    if (current != ' ') words.back() += Lower({&c, 1});
    previous = current;
  }
  return words;
}

// What is left of a name without `word`, for each way in which it holds that.
std::vector<std::string> StemsWithout(std::string_view word,
                                      const std::vector<std::string>& words) {
  std::string whole;
  for (const std::string& each : words) whole += each;
  std::vector<std::string> stems;
  size_t at = 0;
  for (const std::string& each : words) {
    if (each == word) stems.push_back(whole.substr(0, at) + whole.substr(at + word.size()));
    at += each.size();
  }
  if (!stems.empty() || ToInteger(word)) return stems;
  // Run together, as in fromnode, tbus or genea.
  const bool whole_word = word.size() > 2 || word == "to";
  if (whole.starts_with(word) && (whole_word || EndsInNodeWord(whole)))
    stems.push_back(whole.substr(word.size()));
  if (whole.ends_with(word)) {
    const std::string stem = whole.substr(0, whole.size() - word.size());
    if (whole_word || EndsInNodeWord(stem) ||
        (stem.size() > 3 && (word == "a" || word == "b" || word == "c")))
      stems.push_back(stem);
  }
  return stems;
}

// By stem, the first column that has it.
std::map<std::string, size_t> ColumnsWith(std::string_view word,
                                          const std::vector<std::vector<std::string>>& columns) {
  std::map<std::string, size_t> found;
  for (size_t column = 0; column < columns.size(); ++column) {
    for (std::string& stem : StemsWithout(word, columns[column]))
      found.emplace(std::move(stem), column);
  }
  return found;
}

// As 0 and 1 beside 2, or a and b beside c.
bool IsPartOfSeries(const Ends& ends, const std::string& stem,
                    const std::vector<std::vector<std::string>>& columns) {
  const bool digits = ToInteger(ends.source).has_value();
  if (!digits && ends.source != "a") return false;
  const auto has = [&](int letter) {
    return ColumnsWith(std::string(1, static_cast<char>(letter)), columns).contains(stem);
  };
  return (digits && stem.find_first_not_of("0123456789") == std::string::npos) ||
         has(ends.target[0] + 1) || (ends.source == "1" && has('0'));
}

}  // namespace

std::string Simplify(std::string_view name) {
  std::string simple;
  for (const std::string& word : WordsOfName(name)) simple += word;
  return simple;
}

std::vector<NamedPair> FindNamedPairs(std::span<const std::string> names) {
  constexpr size_t kMaxColumns = 200;
  constexpr size_t kLongestName = 100;
  std::vector<std::vector<std::string>> columns;
  for (const std::string& name : names.first(std::min(names.size(), kMaxColumns)))
    columns.push_back(WordsOfName(name.size() > kLongestName ? "" : name));
  for (std::vector<std::string>& words : columns) {
    if (words == std::vector<std::string>{"depends", "on"}) words.pop_back();
  }
  std::vector<NamedPair> pairs;
  for (const Ends& ends : kEnds) {
    const std::map<std::string, size_t> targets = ColumnsWith(ends.target, columns);
    if (targets.empty() || (ends.only_alone && names.size() > 2)) continue;
    const size_t first = pairs.size();
    for (const auto& [stem, source] : ColumnsWith(ends.source, columns)) {
      const auto target = targets.find(stem);
      if (target == targets.end() || target->second == source ||
          IsPartOfSeries(ends, stem, columns))
        continue;
      if (stem != "label" &&
          (IsAttributeWord(stem) ||
           (IsAttributeName(names[source]) && !stem.ends_with("label") && !EndsInNodeWord(stem))))
        continue;
      NamedPair::Rank rank = EndsInNodeWord(stem) || (stem.empty() && ends.telling)
                                 ? NamedPair::kLikely
                                 : NamedPair::kPossible;
      if (stem.empty() && &ends == kEnds.data()) rank = NamedPair::kCertain;
      pairs.push_back({source, target->second, rank});
    }
    std::ranges::sort(std::span(pairs).subspan(first), {}, &NamedPair::source);
  }
  std::ranges::stable_sort(pairs, std::greater(), &NamedPair::rank);
  return pairs;
}

bool IsAttributeName(std::string_view name) {
  const std::vector<std::string> words = WordsOfName(name);
  return !words.empty() && !EndsInNodeWord(words.back()) &&
         std::ranges::any_of(words, IsAttributeWord);
}

bool HasWord(std::string_view name, std::string_view words) {
  return std::ranges::any_of(WordsOfName(name),
                             [&](const std::string& word) { return IsIn(word, words); });
}

std::string StemOfSeries(std::string_view name) {
  const std::vector<std::string> words = WordsOfName(name);
  std::string stem;
  bool numbered = false;
  for (const std::string& word : words) {
    const bool place = ToInteger(word) || IsIn(word, " first second third fourth fifth ") ||
                       (numbered && IsIn(word, " st nd rd th ")) ||
                       (&word == &words.back() && IsIn(word, " a b c d e "));
    numbered |= place;
    if (!place) stem += word;
  }
  return numbered ? stem : "";
}

bool NamesOneEnd(std::string_view name) { return HasWord(name, " from to src dst "); }

bool IsRowIdName(std::string_view name) {
  return IsIn(Simplify(name),
              " id index edge edgeid link linkid lineid branchid no nr key fid objectid suid row ");
}

bool IsIndexName(std::string_view name) {
  return name.empty() || name.starts_with("Unnamed: ") || name == "...1";
}

bool IsNodeHeading(std::string_view name) {
  return IsIn(Simplify(name),
              " node nodes name id vertex label nodeid nodename vertexid bus busi busid osmid ");
}

bool ArePositions(std::span<const std::string> names) {
  while (!names.empty() && IsIndexName(names[0])) names = names.subspan(1);
  if (names.size() < 2) return false;
  for (const std::string prefix : {"", "v", "x", "column", "col", "field", "var", "c"}) {
    for (int first = 0; first <= (prefix.empty() ? 0 : 1); ++first) {
      int number = first;
      const auto is_next = [&](const std::string& name) {
        return (prefix.empty() ? name : Simplify(name)) == prefix + std::to_string(number++);
      };
      if (std::ranges::all_of(names, is_next)) return true;
    }
  }
  return false;
}

std::optional<size_t> ColumnNamed(const std::string& value, std::span<const std::string> names) {
  if (value.empty() || ToInteger(value)) return std::nullopt;
  auto found = std::ranges::find(names, value);
  if (found == names.end()) found = std::ranges::find(names, Lower(value), Lower);
  return found == names.end() ? std::nullopt : std::optional<size_t>(found - names.begin());
}

size_t FlaggedColumn(const std::string& flag, const std::string& value,
                     std::span<const std::string> names) {
  if (const int64_t position = ToInteger(value).value_or(0); position > 0) return position - 1;
  if (const std::optional<size_t> column = ColumnNamed(value, names)) return *column;
  throw FormatError(flag + " names " + Quote(value) +
                    ", but that is neither a column's name nor a position from 1" +
                    (names.empty() ? "" : ". The columns are " + Listed(names)));
}

std::string FlagValueFor(size_t column, std::span<const std::string> names) {
  const auto is_plain = [](char c) {
    return c == '_' || ((c & 0x80) == 0 && !Simplify({&c, 1}).empty());
  };
  const bool by_name = column < names.size() && std::ranges::all_of(names[column], is_plain) &&
                       ColumnNamed(names[column], names) == column;
  return by_name ? names[column] : std::to_string(column + 1);
}

}  // namespace k2ga::formats

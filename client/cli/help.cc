#include "client/cli/help.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <numeric>
#include <utility>
#include <vector>

#include "client/formats/text.h"

namespace k2ga::cli {
namespace {

struct Example {
  std::string_view command;
  const char* question;
  const char* flags;
  bool on_top = false;  // Whether `k2ga --help` has it too.
};

constexpr std::array<Example, 13> kExamples{{
    {"solve", "Which three pipes cut off most demand?",
     "network.inp -k 3 --remove-edges --objective supplied -o report.html", true},
    {"solve", "Which three lines shed most load?",
     "case118.m -k 3 --remove-edges --objective served", true},
    {"solve", "Which five packages break most others, if each row says what one needs?",
     "needs.csv -k 5 --objective intact --reverse-edges"},
    {"solve", "Whom to vaccinate, with doses for 5%?",
     "contacts.csv -k 5% --objective outbreak --probability 0.15", true},
    {"solve", "Which 20 junctions split the roads most?", "roads.graphml -k 20 -o report.html",
     true},
    {"solve", "Which lines cut off most load, and which others would?",
     "lines.csv --nodes buses.csv -k 3 --remove-edges --objective supplied \\\n        --sources "
     "type=plant --weights load --alternatives 4"},
    {"solve", "How few nodes leave no part above 1%?",
     "network.txt --fewest-nodes --target 1% --objective largest-component"},
    {"sweep", "What does each further node buy?", "roads.graphml -k 0:20:2 -o report.html"},
    {"order", "In which order does the network fall apart fastest?",
     "network.txt --until 10% -o report.html"},
    {"evaluate", "What if these two pipes fail?",
     "network.inp --remove-edges --remove 101,105 --objective supplied"},
    {"info", "Which single failures cut off most demand?",
     "network.inp --weak-points --objective supplied"},
    {"read", "Is my file read as I mean it?", "edges.csv"},
    {"dashboard", "The same in a browser, with examples to try:", "", true},
}};

// In insertions, deletions and changes of a letter.
size_t EditDistance(const std::string& first, const std::string& second) {
  std::vector<size_t> row(second.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : first) {
    size_t diagonal = row[0]++;
    for (size_t i = 1; i < row.size(); ++i) {
      const size_t changed = std::exchange(diagonal, row[i]) + (letter == second[i - 1] ? 0 : 1);
      row[i] = std::min({changed, row[i] + 1, row[i - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string ExamplesFor(std::string_view command) {
  std::string text;
  for (const Example& example : kExamples) {
    if (command.empty() ? !example.on_top : example.command != command) continue;
    text += std::string("  ") + example.question + "\n    k2ga " + std::string(example.command) +
            (*example.flags == 0 ? "" : " ") + example.flags + '\n';
  }
  return text.empty() ? "" : "Examples:\n" + text + '\n';
}

bool IsRare(std::string_view name) {
  constexpr std::array<std::string_view, 26> kCommon{"--help",          "-k",
                                                     "--objective",     "--probability",
                                                     "--distance",      "--remove-edges",
                                                     "--weights",       "--sources",
                                                     "--protect",       "--costs",
                                                     "--alternatives",  "--time-limit",
                                                     "--output",        "--json",
                                                     "--nodes",         "--target",
                                                     "--fewest-nodes",  "--until",
                                                     "--remove",        "--order",
                                                     "--weak-points",   "--top",
                                                     "--where",         "--directed",
                                                     "--reverse-edges", "--flow"};
  return name.starts_with('-') && std::ranges::count(kCommon, name) == 0;
}

std::string SuggestCommand(const std::string& word, std::span<const std::string> commands) {
  constexpr size_t kMostEdits = 2;
  const std::string problem = formats::Quote(word) + " is not a command";
  std::error_code ignored;
  if (std::filesystem::is_regular_file(word, ignored))
    return problem + "; to solve that file: k2ga solve " + formats::Printable(word) + " -k 10";
  const auto distance = [&](const std::string& command) {
    return word.size() > 2 && command.starts_with(word)
               ? 0
               : EditDistance(formats::Lower(word), command);
  };
  const std::string& nearest = *std::ranges::min_element(commands, {}, distance);
  if (distance(nearest) <= kMostEdits) return problem + "; did you mean " + nearest + "?";
  return problem + "; there are " + absl::StrJoin(commands, ", ");
}

}  // namespace k2ga::cli

#include "client/formats/node_names.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

bool IsOfSecondMode(std::string_view name) { return name.starts_with(GraphBuilder::kSecondMode); }

std::string_view Unmarked(std::string_view name) {
  return name.substr(IsOfSecondMode(name) ? 1 : 0);
}

}  // namespace

void RespellWholeNumbers(GraphBuilder& builder) {
  const auto has_mark = [](const std::string& name) {
    return std::ranges::any_of(name, [](char c) { return c == '.' || c == '+'; });
  };
  const int64_t marked = std::ranges::count_if(builder.names(), has_mark);
  if (marked == 0) return;
  std::vector<std::string> plain;
  for (const std::string& name : builder.names()) {
    const std::optional<std::string> number = PlainWholeNumber(Unmarked(name));
    if (!number) return;
    plain.push_back(name.substr(0, IsOfSecondMode(name) ? 1 : 0) + *number);
  }
  // Floats alone keep their spelling, unless two of them are one number.
  if (marked == std::ssize(plain) &&
      absl::flat_hash_set<std::string_view>(plain.begin(), plain.end()).size() == plain.size()) {
    return;
  }
  for (size_t node = 0; node < plain.size(); ++node) {
    const std::string_view name = Unmarked(builder.names()[node]);
    const std::string_view number = Unmarked(plain[node]);
    // A double holds 15 digits. Excel shows 6 of a long number, and saves what it shows.
    const bool lossy = number.size() > 15 || (number.size() > 11 && name.find('E') <= 7);
    if (name != number && lossy) {
      throw FormatError("the node " + Quote(name) +
                        " is an id that has lost digits as a float; write the file again with "
                        "its ids as text or whole numbers");
    }
  }
  builder.Note("whole numbers such as " +
               Quote(Unmarked(*std::ranges::find_if(builder.names(), has_mark))) +
               " read as digits");
  builder.Rename(plain);
}

void NameModes(GraphBuilder& builder) {
  if (builder.modes().empty()) return;
  const bool shared = std::ranges::any_of(builder.names(), [&](const std::string& name) {
    return IsOfSecondMode(name) && builder.Find(Unmarked(name));
  });
  std::vector<std::string> names;
  for (const std::string& name : builder.names()) {
    const std::string& kind = builder.modes()[IsOfSecondMode(name) ? 1 : 0];
    names.push_back((shared ? kind + ":" : "") + std::string(Unmarked(name)));
  }
  builder.Note(shared ? "two-mode, with names such as " + Quote(names[0]) : "two-mode");
  builder.Rename(names);
}

}  // namespace k2ga::formats

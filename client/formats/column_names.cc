#include "client/formats/column_names.h"

#include <algorithm>
#include <array>
#include <vector>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

using NamePair = std::pair<std::string_view, std::string_view>;

// The more telling ones first.
constexpr std::array<NamePair, 16> kPairs{{{"source", "target"},
                                           {"from", "to"},
                                           {"src", "dst"},
                                           {"src", "dest"},
                                           {"src", "tgt"},
                                           {"src", "trg"},
                                           {"source", "destination"},
                                           {"origin", "destination"},
                                           {"origin", "dest"},
                                           {"sender", "receiver"},
                                           {"sender", "recipient"},
                                           {"parent", "child"},
                                           {"tail", "head"},
                                           {"start", "end"},
                                           {"quelle", "ziel"},
                                           {"von", "nach"}}};
// What may stand before or after such a word: FromNodeId, source_name, node_from.
constexpr std::array<std::string_view, 9> kAffixes{"",       "id",      "node", "nodeid", "name",
                                                   "vertex", "station", "bus",  "airport"};
constexpr std::array<std::string_view, 21> kAttributes{
    "",       "id",    "index", "edge",     "edgeid", "unnamed0", "no",
    "weight", "value", "type",  "label",    "time",   "date",     "timestamp",
    "year",   "count", "cost",  "distance", "length", "capacity", "score"};

}  // namespace

std::string Simplify(std::string_view name) {
  std::string simple = Lower(name);
  std::erase_if(simple, [](char c) {
    return (c & 0x80) == 0 && (c < 'a' || c > 'z') && (c < '0' || c > '9');
  });
  return simple;
}

std::optional<std::pair<size_t, size_t>> FindEndpointColumns(std::span<const std::string> names) {
  constexpr size_t kMaxColumns = 200;
  std::vector<std::string> simple;
  for (const std::string& name : names.first(std::min(names.size(), kMaxColumns))) {
    simple.push_back(Simplify(name));
  }
  std::optional<std::pair<size_t, size_t>> found;
  const auto look_for = [&](const std::string& source, const std::string& target) {
    const size_t first = std::ranges::find(simple, source) - simple.begin();
    const size_t second = std::ranges::find(simple, target) - simple.begin();
    if (!found && first < simple.size() && second < simple.size()) found = {first, second};
  };
  for (const auto& [source, target] : kPairs) {
    for (const std::string_view affix : kAffixes) {
      look_for(std::string(source).append(affix), std::string(target).append(affix));
      look_for(std::string(affix).append(source), std::string(affix).append(target));
    }
  }
  for (const std::string& name : simple) {
    if (name.size() < 3 || ToInteger(name)) continue;
    const std::string stem = name.substr(0, name.size() - 1);
    if (name.ends_with('1')) look_for(name, stem + '2');
    if (name.ends_with('a') && stem.size() > 3) look_for(name, stem + 'b');
  }
  return found;
}

bool IsAttributeName(std::string_view name) {
  return std::ranges::find(kAttributes, Simplify(name)) != kAttributes.end();
}

}  // namespace k2ga::formats

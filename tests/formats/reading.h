#pragma once

#include <absl/strings/str_join.h>
#include <gtest/gtest.h>

#include <set>

#include "client/formats/read_graph.h"

namespace k2ga::formats {

// The edges as "a-b", then the isolated nodes, in order and joined by "|"; or the error.
inline std::string Describe(const absl::StatusOr<ParsedGraph>& graph) {
  if (!graph.ok()) return std::string(graph.status().message());
  std::set<std::string> items;
  std::set<std::string> isolated(graph->names.begin(), graph->names.end());
  for (const auto [source, target] : graph->edges) {
    const auto [low, high] = std::minmax(graph->names[source], graph->names[target]);
    items.insert(low + "-" + high);
    isolated.erase(low);
    isolated.erase(high);
  }
  return absl::StrJoin(items, "|") + (isolated.empty() ? "" : "|" + absl::StrJoin(isolated, "|"));
}

inline std::string Read(const std::string& bytes, const ReadOptions& options = {},
                        const std::string& name = "g") {
  return Describe(ReadGraph(bytes, name, options));
}

using Cases = std::vector<std::pair<std::string, std::string>>;

inline void ExpectGraphs(const Cases& cases) {
  for (const auto& [text, expected] : cases) EXPECT_EQ(Read(text), expected) << text;
}

// Each expectation is the parts of the message, joined by "...".
inline void ExpectErrors(const Cases& cases) {
  for (const auto& [text, expected] : cases) {
    const std::string message = Read(text);
    const size_t gap = std::min(expected.find("..."), expected.size());
    EXPECT_NE(message.find(expected.substr(0, gap)), std::string::npos) << text << "\n" << message;
    if (gap == expected.size()) continue;
    EXPECT_NE(message.find(expected.substr(gap + 3)), std::string::npos) << text << "\n" << message;
  }
}

}  // namespace k2ga::formats

#include "client/formats/nodes/own_supply.h"

#include <absl/strings/str_join.h>

#include <algorithm>

namespace k2ga::formats {
namespace {

// Each node's, or nothing.
std::vector<std::string_view> ValuesOf(const ParsedGraph& graph, const std::string& attribute) {
  std::vector<std::string_view> values(graph.names.size());
  if (const auto found = graph.attributes.find(attribute); found != graph.attributes.end()) {
    for (const auto& [node, text] : found->second) values[node] = text;
  }
  return values;
}

// Empty for a node that is no source.
std::string SourceKind(const Utility& utility, std::string_view feed) {
  if (std::ranges::count(utility.source_kinds, feed) > 0) return std::string(feed);
  return ToNumber(feed) > 0 ? "generating node" : "";
}

}  // namespace

absl::StatusOr<OwnSupply> FindOwnSupply(const ParsedGraph& graph, bool with_demands) try {
  const Utility utility = graph.utility.value_or(Utility());
  const std::vector<std::string_view> demands = ValuesOf(graph, utility.demand);
  const std::vector<std::string_view> feeds = ValuesOf(graph, utility.feed);
  OwnSupply supply;
  std::map<std::string, int64_t> counts;
  int64_t negative = 0;
  for (uint32_t node = 0; node < graph.names.size(); ++node) {
    const bool feeds_in = ToNumber(demands[node]).value_or(0) < 0;
    const std::string kind = SourceKind(utility, feeds[node]);
    if (!kind.empty() || feeds_in) supply.sources.push_back(node);
    if (!kind.empty()) ++counts[kind];
    negative += kind.empty() && feeds_in ? 1 : 0;
    if (!with_demands) continue;
    const auto owner = [&] { return Quote(graph.names[node]); };
    const bool none = feeds_in || demands[node].empty();
    supply.demands.push_back({node, none ? 0 : ParseAmount("demand", demands[node], owner)});
  }
  if (supply.sources.empty())
    throw FormatError("the file has no source of supply; name them with --sources");
  std::vector<std::string> kinds;
  for (const auto& [kind, count] : counts) kinds.push_back(Counted(count, kind));
  if (negative > 0) kinds.push_back(Counted(negative, "node") + " of negative demand");
  supply.description = "From the file: supply comes from " + absl::StrJoin(kinds, " and ") +
                       (with_demands ? ", the weights are its demand in " + utility.unit : "") +
                       ", and each parallel " + utility.link + " is a link of its own.";
  return supply;
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(error.what());
}

}  // namespace k2ga::formats

#include "client/formats/nodes/typed_lists.h"

#include <absl/strings/str_split.h>

#include <algorithm>

#include "client/formats/tables/column_names.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

bool IsSameValue(std::string_view first, std::string_view second) {
  // Ids may have more digits than a double.
  if (ToInteger(first) && ToInteger(second)) return ToInteger(first) == ToInteger(second);
  return Lower(first) == Lower(second) || (ToNumber(first) && ToNumber(first) == ToNumber(second));
}

// `kind` is "node" or "edge".
std::optional<std::vector<uint32_t>> OwnersOf(const std::string& text, const AttributeTable& table,
                                              const std::string& kind) {
  const size_t equals = text.find('=');
  if (equals == std::string::npos) return std::nullopt;
  const std::string attribute(Trim(text.substr(0, equals)));
  std::vector<std::string> names;
  for (const auto& each : table) names.push_back(each.first);
  const std::optional<size_t> column = ColumnNamed(attribute, names);
  if (!column && attribute.find_first_of("<>!") != std::string::npos)
    throw FormatError("a list selects only by ATTRIBUTE=VALUE; --where compares, and drops edges");
  if (!column) {
    throw FormatError("no " + kind + " has the attribute " + Quote(attribute) +
                      (names.empty() ? "" : "; they have " + Listed(names)));
  }
  // A later value overrules.
  std::map<uint32_t, std::string_view> values;
  for (const auto& [owner, value] : table.at(names[*column])) values[owner] = value;
  std::vector<uint32_t> owners;
  const auto take = [&](std::string_view wanted) {
    const size_t before = owners.size();
    for (const auto& [owner, value] : values) {
      if (IsSameValue(value, wanted)) owners.push_back(owner);
    }
    return owners.size() > before;
  };
  const std::string whole = text.substr(equals + 1);
  // Text may hold a comma, but 1,2 is two numbers.
  if (!ToNumber(whole) && take(Trim(whole))) return owners;
  for (const std::string& wanted : SplitAtCommas(whole)) {
    if (!take(wanted))
      throw FormatError("no " + kind + " has the " + Quote(attribute) + " " + Quote(wanted));
  }
  return owners;
}

}  // namespace

std::vector<std::string> SplitAtCommas(const std::string& text) {
  std::vector<std::string> parts = absl::StrSplit(text, ',');
  for (std::string& part : parts) part = std::string(Trim(part));
  return parts;
}

std::vector<uint32_t> TypedNodes(const std::string& text, const ParsedGraph& graph) {
  const NameIndex index(graph.names);
  if (const std::optional<uint32_t> node = index.Find(text)) return {*node};
  const std::vector<std::string> names = SplitAtCommas(text);
  if (!index.Find(names[0])) {
    if (auto owners = OwnersOf(text, graph.attributes, "node")) return *std::move(owners);
  }
  std::vector<uint32_t> nodes;
  for (const std::string& name : names) {
    const std::optional<uint32_t> node = index.Find(name);
    if (!node) throw FormatError(Quote(name) + " is not a node of the graph");
    nodes.push_back(*node);
  }
  return nodes;
}

std::optional<std::vector<uint32_t>> EdgesByAttribute(const std::string& text,
                                                      const ParsedGraph& graph) {
  return OwnersOf(text, graph.edge_attributes, "edge");
}

}  // namespace k2ga::formats

#include "client/formats/writers.h"

#include <algorithm>
#include <numeric>
#include <pugixml.hpp>
#include <sstream>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

std::string InQuotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

bool SpreadsheetWouldChange(std::string_view name) {
  const std::string lower = Lower(Trim(name));
  if (lower.empty()) return false;
  if (std::string_view("=+-@'\r\n").find(lower[0]) != std::string_view::npos) return true;
  constexpr size_t kExactDigits = 11;  // Longer numbers are shown as 1.2E+11.
  if (lower.find_first_not_of("0123456789") == std::string::npos) {
    return lower.size() > kExactDigits || (lower[0] == '0' && lower.size() > 1);
  }
  if (lower == "true" || lower == "false") return true;
  if (lower.find_first_of("0123456789") == std::string::npos) return false;
  if (lower.find_first_not_of("0123456789.,:/-+e%$() apm") == std::string::npos) return true;
  // Gene names such as SEPT2 and MARCH1 become dates.
  std::string letters = lower;
  std::erase_if(letters, [](char c) { return c < 'a' || c > 'z'; });
  constexpr std::string_view kMonths =
      " january february march april may june july august september october november december";
  return letters.size() >= 3 && kMonths.find(' ' + letters) != std::string_view::npos;
}

// For each node, the rank of its component by size, or -1.
std::vector<int64_t> RankComponents(const ParsedGraph& graph, const std::vector<bool>& absent) {
  std::vector<uint32_t> parent(graph.names.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto find = [&](uint32_t node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const auto [source, target] : graph.edges) {
    if (!absent[source] && !absent[target]) parent[find(source)] = find(target);
  }
  std::vector<int64_t> size(parent.size(), 0);
  for (uint32_t node = 0; node < parent.size(); ++node) size[find(node)] += absent[node] ? 0 : 1;
  std::vector<uint32_t> by_size(parent.size());
  std::iota(by_size.begin(), by_size.end(), 0);
  std::ranges::stable_sort(by_size, std::greater(), [&](uint32_t root) { return size[root]; });
  std::vector<int64_t> rank(parent.size());
  for (size_t i = 0; i < by_size.size(); ++i) rank[by_size[i]] = static_cast<int64_t>(i);
  std::vector<int64_t> component(parent.size());
  for (uint32_t node = 0; node < parent.size(); ++node) {
    component[node] = absent[node] ? -1 : rank[find(node)];
  }
  return component;
}

// XML 1.0 has no way to write most control characters.
std::string ForXml(const std::string& name) {
  const bool legal = std::ranges::none_of(
      name, [](char c) { return static_cast<uint8_t>(c) < ' ' && c != '\t' && c != '\n'; });
  return legal ? name : Printable(name);
}

template <typename Value>
void AddData(pugi::xml_node node, const char* key, Value value) {
  pugi::xml_node data = node.append_child("data");
  data.append_attribute("key") = key;
  data.text() = value;
}

}  // namespace

std::string WriteNodeList(std::span<const RemovedNode> nodes) {
  std::string text;
  for (const RemovedNode& node : nodes) {
    const bool plain = Trim(node.name) == node.name && node.name.find('\n') == std::string::npos;
    text += (plain ? node.name : InQuotes(node.name)) + '\n';
  }
  return text;
}

std::string WriteNodeCsv(std::span<const RemovedNode> nodes) {
  std::string text = "\xEF\xBB\xBFnode,rank,impact\r\n";
  int64_t rank = 0;
  for (const RemovedNode& node : nodes) {
    text += InQuotes(SpreadsheetWouldChange(node.name) ? '\'' + node.name : node.name) + ',' +
            std::to_string(++rank) + ',' + (node.impact ? std::to_string(*node.impact) : "") +
            "\r\n";
  }
  return text;
}

std::string WriteGraphMl(const ParsedGraph& graph, std::span<const uint32_t> removed,
                         std::span<const int64_t> impacts, std::span<const uint32_t> gone) {
  std::vector<bool> absent(graph.names.size());
  std::vector<int64_t> impact(graph.names.size(), 0);
  for (const uint32_t node : removed) absent[node] = true;
  for (size_t i = 0; i < impacts.size(); ++i) impact[removed[i]] = impacts[i];
  const std::vector<bool> is_removed = absent;
  for (const uint32_t node : gone) absent[node] = true;
  const std::vector<int64_t> component = RankComponents(graph, absent);

  pugi::xml_document document;
  pugi::xml_node root = document.append_child("graphml");
  root.append_attribute("xmlns") = "http://graphml.graphdrawing.org/xmlns";
  for (const auto& [name, type] : {std::pair("label", "string"), std::pair("removed", "boolean"),
                                   std::pair("component", "int"), std::pair("impact", "long")}) {
    pugi::xml_node key = root.append_child("key");
    key.append_attribute("id") = name;
    key.append_attribute("for") = "node";
    key.append_attribute("attr.name") = name;
    key.append_attribute("attr.type") = type;
  }
  pugi::xml_node body = root.append_child("graph");
  body.append_attribute("edgedefault") = "undirected";
  for (size_t index = 0; index < graph.names.size(); ++index) {
    const std::string name = ForXml(graph.names[index]);
    pugi::xml_node node = body.append_child("node");
    node.append_attribute("id") = name.c_str();
    AddData(node, "label", name.c_str());
    AddData(node, "removed", is_removed[index]);
    AddData(node, "component", component[index]);
    AddData(node, "impact", impact[index]);
  }
  for (const auto [source, target] : graph.edges) {
    pugi::xml_node edge = body.append_child("edge");
    edge.append_attribute("source") = ForXml(graph.names[source]).c_str();
    edge.append_attribute("target") = ForXml(graph.names[target]).c_str();
  }
  std::ostringstream text;
  document.save(text, "  ");
  return std::move(text).str();
}

}  // namespace k2ga::formats

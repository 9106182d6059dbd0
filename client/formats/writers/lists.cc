#include "client/formats/writers/lists.h"

#include <absl/strings/str_join.h>

#include <algorithm>

#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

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
  // 5 pm is a time, but P5 is not.
  if (lower.find_first_of("apm") != 0 &&
      lower.find_first_not_of("0123456789.,:/-+e%$() apm") == std::string::npos)
    return true;
  // Gene names such as SEPT2 and MARCH1 become dates.
  std::string letters = lower;
  std::erase_if(letters, [](char c) { return c < 'a' || c > 'z'; });
  constexpr std::string_view kMonths =
      " january february march april may june july august september october november december";
  return letters.size() >= 3 && kMonths.find(' ' + letters) != std::string_view::npos;
}

}  // namespace

std::string WriteList(std::span<const Removed> removed) {
  std::string text;
  for (const auto& [names, impact, ids] : removed) {
    for (const std::string& name : names) {
      const bool plain =
          Trim(name) == name &&
          name.find_first_of(names.size() > 1 ? "\n\t ,;|\"#%" : "\n") == std::string::npos;
      text += (plain ? name : InQuotes(name)) + (&name == &names.back() ? '\n' : '\t');
    }
  }
  return text;
}

std::string CsvName(const std::string& name) {
  return InQuotes(SpreadsheetWouldChange(name) ? '\'' + name : name);
}

IdColumn::IdColumn(std::span<const Removed> removed)
    : present_(
          std::ranges::any_of(removed, [](const Removed& each) { return !each.ids.empty(); })) {}

std::string IdColumn::CellOf(const Removed& edge) const {
  return present_ ? ',' + CsvName(absl::StrJoin(edge.ids, " + ")) : "";
}

std::string WriteCsv(std::span<const Removed> removed, bool of_edges,
                     std::span<const double> errors) {
  const IdColumn ids(removed);
  std::string text = std::string(kCsvMark) + (of_edges ? "source,target" : "node") +
                     ",rank,impact" + (errors.empty() ? "" : ",standard_error") + ids.heading() +
                     "\r\n";
  size_t rank = 0;
  for (const Removed& each : removed) {
    for (const std::string& name : each.names) text += CsvName(name) + ',';
    text += std::to_string(++rank) + ',' + (each.impact ? Spelled(*each.impact) : "");
    text +=
        (rank <= errors.size() ? ',' + Spelled(errors[rank - 1]) : "") + ids.CellOf(each) + "\r\n";
  }
  return text;
}

std::string WriteComponentCsv(const ParsedGraph& graph, const Damage& damage) {
  const Aftermath left(graph, damage);
  const bool weighted = !damage.weights.empty();
  const bool supply = damage.TellsSupply();
  const std::string supplied = damage.needs_all ? ",intact" : ",supplied";
  const auto flag = [](bool value) { return value ? ",true" : ",false"; };
  std::string text = std::string(kCsvMark) + "node,component,component_size,removed" +
                     (weighted ? ",component_weight" : "") + (supply ? supplied : "") +
                     (damage.shed.empty() ? "" : ",shed") + "\r\n";
  for (size_t node = 0; node < left.nodes.size(); ++node) {
    const Aftermath::Item& own = left.nodes[node];
    const Aftermath::Component whole =
        own.component < 0 ? Aftermath::Component() : left.components[own.component];
    text += CsvName(graph.names[node]) + ',' + std::to_string(own.component) + ',' +
            std::to_string(whole.nodes) + flag(own.removed);
    if (weighted) {
      // A sum of doubles is not true to its last digit.
      std::string weight = Grouped(whole.weight);
      std::erase(weight, ',');
      text += ',' + weight;
    }
    text += std::string(supply ? flag(whole.supplied) : "") +
            (damage.shed.empty() ? "" : ',' + Spelled(damage.shed[node])) + "\r\n";
  }
  return text;
}

}  // namespace k2ga::formats

#include "client/formats/nodes/edge_chances.h"

#include <algorithm>

#include "client/formats/tables/column_names.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

std::optional<double> ToChance(std::string_view text) {
  const bool percent = text.ends_with('%');
  const std::string_view digits = Trim(text.substr(0, text.size() - (percent ? 1 : 0)));
  const std::optional<double> number = ToNumber(digits);
  if (!number || MayBeThousands(digits)) return std::nullopt;
  const double chance = percent ? *number / 100 : *number;
  return chance >= 0 && chance <= 1 ? std::optional(chance) : std::nullopt;
}

[[noreturn]] void RefuseChance(std::string_view text, const std::string& subject) {
  std::string cause = subject + " is " + Quote(text) + "; it must be from 0 to 1";
  if (const double number = ToNumber(text).value_or(0); number > 1 && number <= 100) {
    throw FormatError(cause + ". If that is a percentage, write " + std::string(text) + "% or " +
                      Grouped(number / 100) +
                      "; if it is a duration, the chance is 1 - exp(-rate * duration)");
  }
  throw FormatError(cause + ", or a percentage such as 15%");
}

bool NamesPercent(const std::string& name) {
  const std::string lower = Lower(name);
  return std::ranges::any_of(std::array{"%", "percent", "pct"}, [&](const char* word) {
    return lower.find(word) != std::string::npos;
  });
}

const AttributeTable::value_type& FindChances(const std::string& name, const ParsedGraph& graph) {
  std::vector<std::string> names;
  for (const auto& attribute : graph.edge_attributes) names.push_back(attribute.first);
  const std::optional<size_t> position = ColumnNamed(name, names);
  if (const auto found = graph.edge_attributes.find(position ? names[*position] : name);
      found != graph.edge_attributes.end())
    return *found;
  throw FormatError("--probability is " + Quote(name) +
                    ", which is neither a number from 0 to 1 nor an attribute of the edges; they "
                    "have " +
                    (names.empty() ? "none" : Listed(names)));
}

}  // namespace

double ParseChance(std::string_view text, const std::string& subject) {
  if (const std::optional<double> chance = ToChance(text)) return *chance;
  RefuseChance(text, subject);
}

absl::StatusOr<std::vector<double>> ChancesFromAttribute(const std::string& name,
                                                         const ParsedGraph& graph) try {
  const auto& [found, values] = FindChances(name, graph);
  if (graph.disputed_attributes.contains(found)) {
    throw FormatError(
        graph.keeps_parallel
            ? "every edge is listed as often in one direction as in the other, so two opposite "
              "listings are one contact, but their values of " +
                  Quote(found) + " differ; list each contact once"
            : "an edge is listed more than once with different values of " + Quote(found) +
                  "; if those are independent chances, use --keep-parallel");
  }
  const auto subject = [&](size_t position) {
    const auto [source, target] = graph.edges[position];
    return "the probability of " + Quote(graph.names[source]) + " -- " + Quote(graph.names[target]);
  };
  const bool in_percent =
      NamesPercent(found) || std::ranges::any_of(values, [](const AttributeValue& value) {
        return Trim(value.text).ends_with('%');
      });
  constexpr double kMissing = -1;
  std::vector<double> chances(graph.edges.size(), kMissing);
  for (const auto& [position, written] : values) {
    const std::string_view text = Trim(written);
    const std::optional<double> chance = ToChance(text);
    if (!chance) RefuseChance(text, subject(position));
    if (in_percent && *chance > 0 && !text.ends_with('%')) {
      throw FormatError(subject(position) + " is " + Quote(text) +
                        ", in a column of percentages, " + Quote(found) + ", so it may mean " +
                        std::string(text) +
                        "%; give every value a % sign, or neither the values nor the name");
    }
    chances[position] = *chance;
  }
  if (const auto missing = std::ranges::find(chances, kMissing); missing != chances.end()) {
    throw FormatError(subject(missing - chances.begin()) + " is missing: " +
                      Counted(std::ranges::count(chances, kMissing), "edge") + " with no " +
                      Quote(found) + ". Fill those in, or leave them out with --where");
  }
  return chances;
} catch (const FormatError& error) {
  return absl::InvalidArgumentError(error.what());
}

}  // namespace k2ga::formats

#include "client/formats/nodes/positions.h"

#include <absl/strings/str_split.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "client/formats/tables/column_names.h"
#include "client/formats/text.h"

namespace k2ga::formats {
namespace {

constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();

// The names of the attributes, the likeliest first.
const Words kLongitudes{"longitude", "lon", "lng", "long"};
const Words kLatitudes{"latitude", "lat"};
const Words kEastings{"x", "xcoord", "xcoordinate", "coordx", "posx", "easting"};
const Words kNorthings{"y", "ycoord", "ycoordinate", "coordy", "posy", "northing"};
const Words kCoordinatePairs{"pos", "position", "coordinates", "geometry"};

const std::vector<AttributeValue>* AttributeAmong(const ParsedGraph& graph, const Words& names) {
  for (const std::string_view name : names) {
    for (const auto& [own, values] : graph.attributes) {
      if (Simplify(own) == name) return &values;
    }
  }
  return nullptr;
}

double Coordinate(std::string_view text) {
  const double value = ToNumber(text).value_or(kUnknown);
  return std::isfinite(value) ? value : kUnknown;
}

// A node with one coordinate has none. False if that leaves no node.
bool KeepWhole(Positions& positions) {
  bool any = false;
  for (size_t node = 0; node < positions.x.size(); ++node) {
    const bool whole = !std::isnan(positions.x[node]) && !std::isnan(positions.y[node]);
    if (!whole) positions.x[node] = positions.y[node] = kUnknown;
    any |= whole;
  }
  return any;
}

std::optional<Positions> FromTwo(const ParsedGraph& graph, const Words& x_names,
                                 const Words& y_names) {
  const auto* const x = AttributeAmong(graph, x_names);
  const auto* const y = AttributeAmong(graph, y_names);
  if (x == nullptr || y == nullptr) return std::nullopt;
  Positions positions{std::vector(graph.names.size(), kUnknown),
                      std::vector(graph.names.size(), kUnknown)};
  for (const auto& [node, text] : *x) positions.x[node] = Coordinate(text);
  for (const auto& [node, text] : *y) positions.y[node] = Coordinate(text);
  return KeepWhole(positions) ? std::optional(std::move(positions)) : std::nullopt;
}

// As "1.5,2!" from Graphviz, "[1.5,2]" from JSON, or "POINT (1.5 2)".
std::optional<Positions> FromPairs(const ParsedGraph& graph) {
  const auto* const pairs = AttributeAmong(graph, kCoordinatePairs);
  if (pairs == nullptr) return std::nullopt;
  Positions positions{std::vector(graph.names.size(), kUnknown),
                      std::vector(graph.names.size(), kUnknown)};
  for (const auto& [node, text] : *pairs) {
    std::vector<std::string> words =
        absl::StrSplit(text, absl::ByAnyChar(" ,()[]!"), absl::SkipEmpty());
    std::erase(words, "POINT");
    if (words.size() < 2) continue;
    positions.x[node] = Coordinate(words[0]);
    positions.y[node] = Coordinate(words[1]);
  }
  return KeepWhole(positions) ? std::optional(std::move(positions)) : std::nullopt;
}

}  // namespace

bool IsPositionAttribute(std::string_view name) {
  return std::ranges::any_of(
      std::array{&kLongitudes, &kLatitudes, &kEastings, &kNorthings, &kCoordinatePairs},
      [&](const Words* names) { return std::ranges::count(*names, Simplify(name)) > 0; });
}

std::optional<Positions> FindPositions(const ParsedGraph& graph) {
  if (auto positions = FromTwo(graph, kLongitudes, kLatitudes)) {
    const auto beyond = [](double most) {
      return [most](double value) { return std::abs(value) > most; };
    };
    positions->out_of_range = std::ranges::any_of(positions->x, beyond(360)) ||
                              std::ranges::any_of(positions->y, beyond(90));
    positions->geographic = !positions->out_of_range;
    return positions;
  }
  auto positions = FromTwo(graph, kEastings, kNorthings);
  return positions ? positions : FromPairs(graph);
}

}  // namespace k2ga::formats

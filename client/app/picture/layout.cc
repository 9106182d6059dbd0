#include "client/app/picture/layout.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "client/app/picture/picture.h"

namespace k2ga::app {
namespace {

using formats::Point;

struct Span {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  void Add(double value) {
    low = std::fmin(low, value);
    high = std::fmax(high, value);
  }
  [[nodiscard]] double length() const { return high - low; }
  [[nodiscard]] double middle() const { return low + length() / 2; }
};

void ForEachPoint(Layout& layout, const auto& visit) {
  std::ranges::for_each(layout.nodes, visit);
  for (formats::Shape& shape : layout.shapes) std::ranges::for_each(shape, visit);
}

// Degrees of longitude are shorter than those of latitude.
void ProjectDegrees(Layout& layout) {
  Span plain;
  Span turned;
  Span latitudes;
  for (const auto [x, y] : layout.nodes) {
    plain.Add(x);
    turned.Add(std::fmod(x + 360, 360));
    latitudes.Add(y);
  }
  // A network across the date line is narrower when the longitudes run from 0 to 360.
  const bool turns = turned.length() < plain.length() - 90;
  const double squeeze = std::max(0.1, std::cos(latitudes.middle() * std::numbers::pi / 180));
  ForEachPoint(layout, [&](Point& point) {
    point.x = squeeze * (turns ? std::fmod(point.x + 360, 360) : point.x);
  });
}

void FitToPicture(Layout& layout) {
  constexpr double kMargin = 40;
  constexpr double kLeastHeight = 300;
  constexpr double kMostHeight = 860;
  Span across;
  Span up;
  ForEachPoint(layout, [&](Point point) {
    across.Add(point.x);
    up.Add(point.y);
  });
  double scale = std::min((Picture::kWidth - 2 * kMargin) / across.length(),
                          (kMostHeight - 2 * kMargin) / up.length());
  if (!std::isfinite(scale)) scale = 0;
  layout.height = std::fmax(kLeastHeight, scale * up.length() + 2 * kMargin);
  ForEachPoint(layout, [&](Point& point) {
    point = {Picture::kWidth / 2 + scale * (point.x - across.middle()),
             layout.height / 2 - scale * (point.y - up.middle())};
  });
}

// Fruchterman and Reingold's method, with a pull to the middle.
std::vector<Point> RelaxedPlaces(const formats::ParsedGraph& graph,
                                 const formats::Aftermath& left) {
  constexpr int kSteps = 250;
  constexpr double kCooling = 0.98;
  constexpr double kSlack = 0.12;
  constexpr double kGoldenAngle = 2.399963;
  const size_t count = graph.names.size();
  std::vector<Point> places;
  for (size_t node = 0; node < count; ++node) {
    const auto turn = static_cast<double>(node);
    places.push_back({std::sqrt(turn + 0.5) * std::cos(turn * kGoldenAngle),
                      std::sqrt(turn + 0.5) * std::sin(turn * kGoldenAngle)});
  }
  std::vector<Point> forces(count);
  const auto push = [&](size_t first, size_t second, const auto& strength) {
    const Point apart{places[first].x - places[second].x, places[first].y - places[second].y};
    const double factor = strength(apart.x * apart.x + apart.y * apart.y);
    forces[first] = {forces[first].x + factor * apart.x, forces[first].y + factor * apart.y};
    forces[second] = {forces[second].x - factor * apart.x, forces[second].y - factor * apart.y};
  };
  double reach = 0.3 * std::sqrt(static_cast<double>(count));
  for (int step = 0; step < kSteps; ++step, reach *= kCooling) {
    for (size_t node = 0; node < count; ++node) {
      // A weaker pull across suits a picture that is wider than high.
      forces[node] = {-0.3 * places[node].x, -0.5 * places[node].y};
      for (size_t other = 0; other < node; ++other)
        push(node, other, [](double square) { return 1 / (square + 0.01); });
    }
    for (size_t edge = 0; edge < graph.edges.size(); ++edge) {
      const bool slack = left.edges[edge].component < 0;
      push(graph.edges[edge].source, graph.edges[edge].target,
           [&](double square) { return slack ? -kSlack : -std::sqrt(square); });
    }
    for (size_t node = 0; node < count; ++node) {
      const double share =
          std::min(0.2, reach / (std::hypot(forces[node].x, forces[node].y) + 1e-9));
      places[node] = {places[node].x + share * forces[node].x,
                      places[node].y + share * forces[node].y};
    }
  }
  return places;
}

}  // namespace

std::optional<Layout> LayOut(const formats::ParsedGraph& graph, const formats::Aftermath& left) {
  constexpr size_t kMostRelaxed = 1200;  // Each step takes the square of the nodes.
  Layout layout;
  if (const std::optional<formats::Positions> positions = formats::FindPositions(graph)) {
    for (size_t node = 0; node < graph.names.size(); ++node)
      layout.nodes.push_back({positions->x[node], positions->y[node]});
    layout.shapes = formats::FindShapes(graph, *positions);
    layout.is_map = true;
    if (positions->geographic) ProjectDegrees(layout);
  } else if (graph.names.size() <= kMostRelaxed) {
    layout.nodes = RelaxedPlaces(graph, left);
  } else {
    return std::nullopt;
  }
  FitToPicture(layout);
  return layout;
}

}  // namespace k2ga::app

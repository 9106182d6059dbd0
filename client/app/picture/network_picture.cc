#include "client/app/picture/network_picture.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "client/app/picture/layout.h"
#include "client/app/picture/lettering.h"
#include "client/app/report/figures.h"
#include "client/formats/text.h"

namespace k2ga::app {
namespace {

using MarkKind = Picture::Mark::Kind;

constexpr const char* kRemovedColour = "#d1242f";
constexpr const char* kLimitColour = "#8a63d2";
// What is absent, the main part or what has supply, what has none, and the other parts in turn.
// None is red, and the first three differ in grey too.
constexpr std::array kPartColours{"#e3e7ee", "#7d9cbf", "#e08a00", "#2e9e6b", "#8a63d2",
                                  "#0f9fb5", "#a38f14", "#c86aa8", "#55627a"};
constexpr size_t kAbsentColour = 0;
constexpr size_t kMainColour = 1;
constexpr size_t kCutOffColour = 2;

bool IsPlaced(formats::Point point) { return std::isfinite(point.x + point.y); }

class NetworkPainter {
 public:
  NetworkPainter(const v1::Result& result, const Inquiry& inquiry)
      : inquiry_(inquiry),
        graph_(*inquiry.graph()),
        damage_(DamageOf(result, inquiry)),
        left_(graph_, damage_),
        outbreak_(result.objective() == v1::OBJECTIVE_OUTBREAK),
        supply_(!outbreak_ && (damage_.needs_all || !damage_.sources.empty())),
        by_chance_(result.solution().has_standard_error()) {}

  Picture Paint() {
    if (std::optional<Layout> layout = LayOut(graph_, left_)) {
      layout_ = *std::move(layout);
      picture_.height = layout_.height;
      DrawLinks();
      DrawLimiting();
      DrawNodes();
      DrawRemoved();
    } else {
      DrawPartsAsDiscs();
    }
    if (graph_.directed) remarks_.emplace_back("The links' arrows are not drawn.");
    if (by_chance_)
      remarks_.emplace_back("Every link is drawn, though each is live only by chance.");
    AddLegend(Keys(), remarks_, picture_);
    return std::move(picture_);
  }

 private:
  [[nodiscard]] size_t ColourOf(int64_t component) const {
    if (component < 0) return kAbsentColour;
    if (!damage_.shed.empty()) return kMainColour;
    if (supply_) return left_.components[component].supplied ? kMainColour : kCutOffColour;
    return component == 0 ? kMainColour
                          : kCutOffColour + (component - 1) % (kPartColours.size() - kCutOffColour);
  }

  // Empty if an end has no place.
  [[nodiscard]] formats::Shape PathOf(size_t edge) const {
    if (!layout_.shapes.empty() && !layout_.shapes[edge].empty()) return layout_.shapes[edge];
    const formats::Shape ends{layout_.nodes[graph_.edges[edge].source],
                              layout_.nodes[graph_.edges[edge].target]};
    return IsPlaced(ends[0]) && IsPlaced(ends[1]) ? ends : formats::Shape();
  }

  // In a large network the corners move to whole pixels, where most links then coincide.
  void DrawLinks() {
    constexpr size_t kMostExact = 20'000;
    constexpr double kMostPixels = 3e6;  // Of all lines together. A browser takes seconds for more.
    constexpr double kPixelsForACorner = 5;
    const size_t count = graph_.edges.size();
    const double width = count > kMostExact ? 0.8
                         : layout_.is_map   ? (count < 1000 ? 2.2 : 1.3)
                                            : (count < 1000 ? 1 : 0.5);
    for (const char* const colour : kPartColours) picture_.strokes.push_back({colour, width});
    absl::flat_hash_set<std::array<int16_t, 4>> drawn;
    std::vector<std::pair<size_t, formats::Shape>> paths;
    double pixels = 0;
    for (size_t edge = 0; edge < count; ++edge) {
      formats::Shape path = PathOf(edge);
      if (count > kMostExact) Snap(path);
      if (path.size() < 2) continue;
      const auto whole = [](double value) { return static_cast<int16_t>(value); };
      if (count > kMostExact && path.size() == 2 &&
          !drawn.insert({whole(path[0].x), whole(path[0].y), whole(path[1].x), whole(path[1].y)})
               .second)
        continue;
      pixels += std::hypot(path[0].x - path.back().x, path[0].y - path.back().y) +
                kPixelsForACorner * static_cast<double>(path.size() - 1);
      paths.emplace_back(ColourOf(left_.edges[edge].component), std::move(path));
    }
    const double share = std::min(1.0, kMostPixels / (pixels + 1));
    if (share < 1)
      remarks_.push_back("Of the links that stay, " + ShareAsText(share, 1) + " are drawn.");
    double due = 0;
    for (auto& [colour, path] : paths) {
      if ((due += share) < 1) continue;
      due -= 1;
      picture_.strokes[colour].paths.push_back(std::move(path));
    }
  }

  void DrawLimiting() {
    Picture::Stroke limiting{kLimitColour, 4};
    for (size_t edge = 0; edge < graph_.edges.size(); ++edge) {
      if (left_.edges[edge].limiting && !PathOf(edge).empty())
        limiting.paths.push_back(PathOf(edge));
    }
    if (!limiting.paths.empty()) picture_.strokes.push_back(std::move(limiting));
  }

  static void Snap(formats::Shape& path) {
    for (formats::Point& point : path) point = {std::round(point.x), std::round(point.y)};
    const auto same = [](formats::Point first, formats::Point second) {
      return first.x == second.x && first.y == second.y;
    };
    path.erase(std::unique(path.begin(), path.end(), same), path.end());
  }

  void AddMark(uint32_t node, double radius, const std::string& colour,
               MarkKind kind = MarkKind::kDisc) {
    constexpr size_t kMostMarks = 30'000;
    if (IsPlaced(layout_.nodes[node]) && picture_.marks.size() < kMostMarks)
      picture_.marks.push_back({layout_.nodes[node], radius, colour, kind});
  }

  // On a map, dots would bury the links. So there only those who lose supply get one, by weight.
  void DrawNodes() {
    constexpr size_t kMostDotsOnMap = 150;
    constexpr size_t kMostSources = 2000;
    const size_t count = graph_.names.size();
    const double radius =
        layout_.is_map ? 2.5 : std::clamp(60 / std::sqrt(static_cast<double>(count)), 2.5, 8.0);
    const std::vector<double>& losses = damage_.shed.empty() ? damage_.weights : damage_.shed;
    std::vector<uint32_t> losers;
    for (uint32_t node = 0; node < count; ++node) {
      const size_t colour = ColourOf(left_.nodes[node].component);
      if (!layout_.is_map || count <= kMostDotsOnMap)
        AddMark(node, radius, kPartColours.at(colour));
      const bool loses = !damage_.shed.empty() || (supply_ && colour == kCutOffColour);
      if (loses && !losses.empty() && losses[node] > 0) losers.push_back(node);
    }
    std::ranges::stable_sort(losers, std::greater(), [&](uint32_t node) { return losses[node]; });
    losers.resize(std::min(losers.size(), kMostDotsOnMap));
    for (const uint32_t node : losers)
      AddMark(node, std::max(2.0, 10 * std::sqrt(losses[node] / losses[losers[0]])),
              kPartColours[kCutOffColour]);
    shows_losers_ = !losers.empty();
    for (const uint32_t node :
         std::span(damage_.sources).first(std::min(kMostSources, damage_.sources.size())))
      AddMark(node, damage_.sources.size() > 20 ? 4 : 6, kInk, MarkKind::kSquare);
    if (const auto unplaced = std::ranges::count_if(layout_.nodes, std::not_fn(IsPlaced));
        unplaced > 0)
      remarks_.push_back(
          "Without coordinates, and not drawn: " + formats::Counted(unplaced, "node") + ".");
  }

  void DrawRemoved() {
    constexpr size_t kMostLabels = 15;
    constexpr size_t kMostLinks = 50'000;
    const size_t count = damage_.nodes.size() + damage_.edges.size();
    const double size = count <= 30 ? 7 : count <= 1000 ? 4 : 1.5;
    std::vector<Picture::Text> labels;
    for (const uint32_t node : damage_.nodes) {
      AddMark(node, size, kRemovedColour);
      if (labels.size() < kMostLabels && IsPlaced(layout_.nodes[node]))
        labels.push_back({layout_.nodes[node], inquiry_.names.ShortNode(node), kRemovedColour});
    }
    Picture::Stroke removed{kRemovedColour, size};
    absl::flat_hash_map<uint64_t, formats::Point> middles;
    for (size_t edge = 0; edge < graph_.edges.size() && removed.paths.size() < kMostLinks; ++edge) {
      const formats::Shape path = left_.edges[edge].removed ? PathOf(edge) : formats::Shape();
      if (path.empty()) continue;
      const formats::Point first = path[(path.size() - 1) / 2];
      const formats::Point second = path[path.size() / 2];
      middles[graph_.edges[edge].Key()] = {(first.x + second.x) / 2, (first.y + second.y) / 2};
      removed.paths.push_back(path);
    }
    picture_.strokes.push_back(std::move(removed));
    for (const formats::ParsedEdge edge : damage_.edges) {
      const auto middle = middles.find(edge.Key());
      if (labels.size() == kMostLabels || middle == middles.end()) continue;
      labels.push_back({middle->second, inquiry_.names.ShortLink(edge), kRemovedColour});
      // A short link would be lost without it.
      picture_.marks.push_back({middle->second, 11, kRemovedColour, MarkKind::kRing});
    }
    AddLabels(labels, picture_);
    if (picture_.texts.size() < count)
      remarks_.emplace_back("Only the first of what is removed are labelled.");
  }

  // In rows, by falling size.
  void DrawPartsAsDiscs() {
    constexpr size_t kMostDiscs = 120;
    constexpr double kGap = 12;
    constexpr double kArea = 250'000;
    const auto parts =
        std::span(left_.components).first(std::min(kMostDiscs, left_.components.size()));
    double nodes = 0;
    for (const formats::Aftermath::Component& part : parts)
      nodes += static_cast<double>(part.nodes);
    formats::Point corner{kGap, kGap};
    double row = 0;
    for (size_t rank = 0; rank < parts.size(); ++rank) {
      const double radius = std::clamp(
          std::sqrt(kArea * static_cast<double>(parts[rank].nodes) / nodes) / 2, 3.0, 250.0);
      if (corner.x + 2 * radius > Picture::kWidth - kGap)
        corner = {kGap, corner.y + std::exchange(row, 0) + kGap};
      row = std::max(row, 2 * radius);
      const formats::Point middle{corner.x + radius, corner.y + row / 2};
      picture_.marks.push_back(
          {middle, radius, kPartColours.at(ColourOf(static_cast<int64_t>(rank)))});
      if (const std::string size = formats::WithCommas(parts[rank].nodes);
          Picture::WidthOf(size) < 1.6 * radius)
        picture_.texts.push_back(
            {{middle.x - Picture::WidthOf(size) / 2, middle.y + 5}, size, kInk});
      corner.x += 2 * radius + kGap;
    }
    picture_.height = corner.y + row + 2 * kGap;
    remarks_.push_back(
        "Too large to draw without coordinates. Each disc is a part by its nodes: the largest " +
        formats::WithCommas(std::ssize(parts)) + " of " +
        formats::WithCommas(std::ssize(left_.components)) + ".");
  }

  [[nodiscard]] std::vector<LegendKey> Keys() const {
    std::vector<LegendKey> keys;
    const bool drawn = !layout_.nodes.empty();
    const std::optional<MarkKind> part =
        layout_.is_map ? std::nullopt : std::optional(MarkKind::kDisc);
    if (drawn && !damage_.edges.empty()) keys.push_back({"removed", kRemovedColour, 7});
    if (drawn && !damage_.nodes.empty())
      keys.push_back({outbreak_ ? "vaccinated" : "removed", kRemovedColour, 0, MarkKind::kDisc});
    if (drawn && !damage_.sources.empty())
      keys.push_back({outbreak_ ? "first case" : "source", kInk, 0, MarkKind::kSquare});
    if (supply_) {
      if (damage_.TellsSupply()) {
        keys.push_back(
            {damage_.needs_all ? "intact" : "supplied", kPartColours[kMainColour], 3, part});
        if (!std::ranges::all_of(left_.components, &formats::Aftermath::Component::supplied))
          keys.push_back({damage_.needs_all ? "broken" : "without supply",
                          kPartColours[kCutOffColour], 3, part});
      }
      if (drawn && !damage_.limiting.empty()) keys.push_back({"at its limit", kLimitColour, 4});
      if (shows_losers_)
        keys.push_back({damage_.needs_all ? "weight lost, by area" : "demand lost, by area",
                        kPartColours[kCutOffColour], 0, MarkKind::kDisc});
      return keys;
    }
    constexpr int64_t kNamedParts = 4;
    const int64_t parts = std::ssize(left_.components);
    for (int64_t rank = 0; rank < std::min(kNamedParts, parts); ++rank)
      keys.push_back({"part of " + formats::Counted(left_.components[rank].nodes, "node"),
                      kPartColours.at(ColourOf(rank)), 3, part});
    if (parts > kNamedParts)
      keys.push_back({"and " + formats::Counted(parts - kNamedParts, "smaller part") +
                          ", in these and further colours",
                      kPartColours.at(ColourOf(kNamedParts)), 3, part});
    return keys;
  }

  const Inquiry& inquiry_;
  const formats::ParsedGraph& graph_;
  const formats::Damage damage_;
  const formats::Aftermath left_;
  const bool outbreak_;
  const bool supply_;
  const bool by_chance_;
  Layout layout_;
  Picture picture_;
  std::vector<std::string> remarks_;
  bool shows_losers_ = false;
};

}  // namespace

Picture DrawNetwork(const v1::Result& result, const Inquiry& inquiry) {
  return NetworkPainter(result, inquiry).Paint();
}

}  // namespace k2ga::app

#include "client/app/picture/lettering.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace k2ga::app {
namespace {

struct Box {
  formats::Point middle;
  double half_width;
  double half_height;

  [[nodiscard]] bool Meets(const Box& other) const {
    return std::abs(middle.x - other.middle.x) < half_width + other.half_width &&
           std::abs(middle.y - other.middle.y) < half_height + other.half_height;
  }
};

std::string Shortened(const std::string& text) {
  constexpr int kLongest = 32;
  int characters = 0;
  for (size_t byte = 0; byte < text.size(); ++byte) {
    if ((text[byte] & 0xC0) != 0x80 && ++characters > kLongest) return text.substr(0, byte) + "…";
  }
  return text;
}

// The nearest free place around the point, and the end of the line that leads there.
std::optional<std::pair<Box, formats::Point>> FindRoom(const Picture::Text& label, double height,
                                                       std::span<const Box> taken) {
  const double half_width = Picture::WidthOf(label.text) / 2 + 2;
  constexpr double kHalfHeight = Picture::kFontSize / 2 + 2;
  for (const double distance : {22, 48, 80}) {
    for (const int eighth : {7, 5, 1, 3, 0, 4, 6, 2}) {
      const double across = std::cos(eighth * std::numbers::pi / 4);
      const double down = std::sin(eighth * std::numbers::pi / 4);
      const formats::Point end{label.at.x + distance * across, label.at.y + distance * down};
      const Box box{
          {end.x + half_width * std::round(across), end.y + kHalfHeight * std::round(down)},
          half_width,
          kHalfHeight};
      const bool inside = box.middle.x > half_width &&
                          box.middle.x < Picture::kWidth - half_width &&
                          box.middle.y > kHalfHeight && box.middle.y < height - kHalfHeight;
      if (inside && std::ranges::none_of(taken, [&](const Box& other) { return box.Meets(other); }))
        return std::pair(box, end);
    }
  }
  return std::nullopt;
}

}  // namespace

void AddLabels(std::span<const Picture::Text> labels, Picture& picture) {
  constexpr double kAroundPoint = 9;
  std::vector<Box> taken;
  for (const Picture::Text& label : labels) taken.push_back({label.at, kAroundPoint, kAroundPoint});
  Picture::Stroke leaders{kInk, 0.8};
  for (Picture::Text label : labels) {
    label.text = Shortened(label.text);
    const auto room = FindRoom(label, picture.height, taken);
    if (!room) continue;
    const auto& [box, end] = *room;
    taken.push_back(box);
    leaders.paths.push_back({label.at, end});
    label.at = {box.middle.x - box.half_width + 2, box.middle.y + Picture::kFontSize / 3};
    picture.texts.push_back(std::move(label));
  }
  picture.strokes.push_back(std::move(leaders));
}

void AddLegend(std::span<const LegendKey> keys, std::span<const std::string> remarks,
               Picture& picture) {
  constexpr double kLeft = 20;
  constexpr double kLine = 26;
  constexpr double kSample = 24;  // The room for a key's line or mark.
  constexpr double kGap = 22;
  double x = Picture::kWidth;
  double y = picture.height - kLine / 2;
  for (const auto& [text, colour, width, mark] : keys) {
    const double length = kSample + 8 + Picture::WidthOf(text);
    if (x + length > Picture::kWidth) {
      x = kLeft;
      y += kLine;
    }
    const double middle = y - Picture::kFontSize / 3;
    if (mark) {
      picture.marks.push_back({{x + kSample / 2, middle}, 6, colour, *mark});
    } else {
      picture.strokes.push_back({colour, width, {{{x, middle}, {x + kSample, middle}}}});
    }
    picture.texts.push_back({{x + kSample + 8, y}, text, kInk});
    x += length + kGap;
  }
  for (const std::string& remark : remarks)
    picture.texts.push_back({{kLeft, y += kLine}, remark, "#5d6878"});
  picture.height = y + kLine * 2 / 3;
}

}  // namespace k2ga::app

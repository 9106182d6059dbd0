#pragma once

#include <optional>
#include <span>

#include "client/app/picture/picture.h"

// The words on a picture.
namespace k2ga::app {

inline constexpr const char* kInk = "#1c2330";

// Writes each text beside its point, with a line to it, where it covers no other text or point. The
// first come first, and one that finds no room is left out.
void AddLabels(std::span<const Picture::Text> labels, Picture& picture);

struct LegendKey {
  std::string text;
  std::string colour;
  // It is shown as a line of this width, unless it has a mark.
  double width = 3;
  std::optional<Picture::Mark::Kind> mark;
};

// Below what there is, for which the picture grows. Each remark gets a line of its own.
void AddLegend(std::span<const LegendKey> keys, std::span<const std::string> remarks,
               Picture& picture);

}  // namespace k2ga::app

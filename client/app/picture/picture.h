#pragma once

#include <string>
#include <vector>

#include "client/app/json.h"
#include "client/formats/nodes/shapes.h"

namespace k2ga::app {

// Plain things to draw, in this order, in pixels from the top left. SVG and matplotlib both take
// it.
struct Picture {
  struct Stroke {
    std::string colour;
    double width;
    std::vector<formats::Shape> paths;
  };
  struct Mark {
    enum class Kind : uint8_t { kDisc, kSquare, kRing };

    formats::Point at;
    double radius;
    std::string colour;
    Kind kind = Kind::kDisc;
  };
  struct Text {
    formats::Point at;  // Where its baseline begins.
    std::string text;   // It may be the user's.
    std::string colour;
  };

  static constexpr double kWidth = 1000;
  static constexpr double kFontSize = 16;

  // About that of the usual fonts.
  [[nodiscard]] static double WidthOf(const std::string& text);

  double height = 0;
  std::vector<Stroke> strokes;
  std::vector<Mark> marks;
  std::vector<Text> texts;
};

// An SVG element. `title` is for those who cannot see it.
[[nodiscard]] std::string AsSvg(const Picture& picture, const std::string& title);
[[nodiscard]] Json AsJson(const Picture& picture);

}  // namespace k2ga::app

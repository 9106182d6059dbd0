#pragma once

#include <span>
#include <string>
#include <vector>

namespace k2ga::app {

struct CurvePoint {
  double x;
  double y;
};

// One with a name has it in a legend. One without has its points marked.
struct Line {
  std::string name;
  std::vector<CurvePoint> points;
};

// A plot with both axes from zero. The titles must need no escaping.
[[nodiscard]] std::string PlotAsSvg(std::span<const Line> lines, const std::string& x_title,
                                    const std::string& y_title);

}  // namespace k2ga::app

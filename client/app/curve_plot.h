#pragma once

#include <span>
#include <string>

namespace k2ga::app {

struct CurvePoint {
  double x;
  double y;
};

// A line plot with both axes from zero. The titles must need no escaping.
[[nodiscard]] std::string PlotAsSvg(std::span<const CurvePoint> points, const std::string& x_title,
                                    const std::string& y_title);

}  // namespace k2ga::app

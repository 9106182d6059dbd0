#include "client/app/curve_plot.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace k2ga::app {
namespace {

constexpr double kLeft = 90;
constexpr double kRight = 690;
constexpr double kTop = 20;
constexpr double kBottom = 380;

// From zero, in about five steps of 1, 2 or 5 times a power of ten.
struct Axis {
  explicit Axis(double largest) {
    if (largest <= 0) largest = 1;
    const double power = std::pow(10, std::floor(std::log10(largest / 5)));
    for (const double factor : {10, 5, 2, 1}) {
      if (factor * power * 6 >= largest) step = factor * power;
    }
    ticks = static_cast<int>(std::ceil(largest / step));
  }

  [[nodiscard]] double Place(double value, double from, double to) const {
    return from + (to - from) * value / (step * ticks);
  }

  double step = 1;
  int ticks = 1;
};

std::string Draw(const Line& line, size_t number, const Axis& across, const Axis& up) {
  constexpr std::array kStyles{"stroke='#1f6feb' stroke-width='2'",
                               "stroke='#bc4c00' stroke-width='1.5' stroke-dasharray='7 3'",
                               "stroke='#1a7f37' stroke-width='1.5' stroke-dasharray='2 2'",
                               "stroke='#6e7781' stroke-width='1.5' stroke-dasharray='9 3 2 3'"};
  const char* const style = kStyles.at(number % kStyles.size());
  std::string svg;
  std::string corners;
  for (const CurvePoint& point : line.points) {
    const double x = across.Place(point.x, kLeft, kRight);
    const double y = up.Place(point.y, kBottom, kTop);
    absl::StrAppendFormat(&corners, "%.1f,%.1f ", x, y);
    if (!line.name.empty()) continue;
    absl::StrAppendFormat(
        &svg,
        "<circle cx='%.1f' cy='%.1f' r='4' fill='#1f6feb'><title>%.12g: %.15g</title></circle>\n",
        x, y, point.x, point.y);
  }
  absl::StrAppendFormat(&svg, "<polyline points='%s' fill='none' %s/>\n", corners, style);
  if (line.name.empty()) return svg;
  const double y = kTop + 16 + 18 * static_cast<double>(number);
  return svg + absl::StrFormat(
                   "<path d='M660 %gh30' %s/><text x='654' y='%g' text-anchor='end'>%s</text>\n", y,
                   style, y + 4, absl::StrReplaceAll(line.name, {{"&", "&amp;"}, {"<", "&lt;"}}));
}

}  // namespace

std::string PlotAsSvg(std::span<const Line> lines, const std::string& x_title,
                      const std::string& y_title) {
  CurvePoint largest{0, 0};
  for (const Line& line : lines) {
    for (const auto [x, y] : line.points)
      largest = {std::max(largest.x, x), std::max(largest.y, y)};
  }
  const Axis across(largest.x);
  const Axis up(largest.y);

  std::string svg = R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 440" )"
                    R"(font-family="sans-serif" font-size="13">)"
                    "\n"
                    R"(<rect width="720" height="440" fill="white"/>)"
                    "\n";
  for (int tick = 0; tick <= up.ticks; ++tick) {
    const double y = up.Place(tick * up.step, kBottom, kTop);
    absl::StrAppendFormat(&svg,
                          "<path d='M%g %.1fH%g' stroke='#ddd'/>"
                          "<text x='%g' y='%.1f' text-anchor='end'>%.7g</text>\n",
                          kLeft, y, kRight, kLeft - 8, y + 4, tick * up.step);
  }
  for (int tick = 0; tick <= across.ticks; ++tick) {
    absl::StrAppendFormat(&svg, "<text x='%.1f' y='%g' text-anchor='middle'>%.7g</text>\n",
                          across.Place(tick * across.step, kLeft, kRight), kBottom + 20,
                          tick * across.step);
  }
  // The first goes on top.
  for (size_t i = lines.size(); i-- > 0;) svg += Draw(lines[i], i, across, up);
  return svg +
         absl::StrFormat(

             "<text x='390' y='428' text-anchor='middle'>%s</text>\n"
             "<text transform='translate(18 200) rotate(-90)' text-anchor='middle'>%s</text>\n"
             "</svg>\n",
             x_title, y_title);
}

}  // namespace k2ga::app

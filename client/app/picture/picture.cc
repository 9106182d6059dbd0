#include "client/app/picture/picture.h"

#include <absl/strings/str_format.h>

#include <array>
#include <cmath>

#include "client/app/report/table.h"

namespace k2ga::app {
namespace {

double Tenths(double value) { return std::round(10 * value) / 10; }

void AppendStroke(const Picture::Stroke& stroke, std::string& svg) {
  // A browser draws one path of many thousand lines far more slowly than several short ones.
  constexpr size_t kPathsAtOnce = 1000;
  absl::StrAppendFormat(&svg, "<g stroke='%s' stroke-width='%g'%s>", stroke.colour, stroke.width,
                        stroke.width > 1 ? " stroke-linecap='round' stroke-linejoin='round'" : "");
  for (size_t i = 0; i < stroke.paths.size(); ++i) {
    if (i % kPathsAtOnce == 0) svg += i == 0 ? "<path d='" : "'/>\n<path d='";
    // The corners after the first need no command of their own.
    char before = 'M';
    for (const auto [x, y] : stroke.paths[i])
      absl::StrAppendFormat(&svg, "%c%g %g", std::exchange(before, ' '), Tenths(x), Tenths(y));
  }
  svg += stroke.paths.empty() ? "</g>\n" : "'/></g>\n";
}

void AppendMark(const Picture::Mark& mark, std::string& svg) {
  using enum Picture::Mark::Kind;
  const auto [x, y] = mark.at;
  const double radius = mark.radius;
  if (mark.kind == kSquare) {
    absl::StrAppendFormat(
        &svg, "<rect x='%.1f' y='%.1f' width='%g' height='%g' fill='%s' stroke='white'/>\n",
        x - radius, y - radius, 2 * radius, 2 * radius, mark.colour);
    return;
  }
  absl::StrAppendFormat(&svg, "<circle cx='%.1f' cy='%.1f' r='%.1f' %s='%s'/>\n", x, y, radius,
                        mark.kind == kRing ? "stroke-width='2' stroke" : "fill", mark.colour);
}

}  // namespace

double Picture::WidthOf(const std::string& text) {
  return 0.57 * kFontSize * static_cast<double>(app::WidthOf(text));
}

std::string AsSvg(const Picture& picture, const std::string& title) {
  std::string svg = absl::StrFormat(
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %g %.0f' role='img' fill='none' "
      "font-family='sans-serif' font-size='%g'>\n<title>%s</title>\n"
      "<rect width='100%%' height='100%%' fill='white'/>\n",
      Picture::kWidth, picture.height, Picture::kFontSize, Escaped(title));
  for (const Picture::Stroke& stroke : picture.strokes) AppendStroke(stroke, svg);
  for (const Picture::Mark& mark : picture.marks) AppendMark(mark, svg);
  svg += "<g stroke='white' stroke-width='4' stroke-linejoin='round' paint-order='stroke'>\n";
  for (const auto& [at, text, colour] : picture.texts)
    absl::StrAppendFormat(&svg, "<text x='%.1f' y='%.1f' fill='%s'>%s</text>\n", at.x, at.y, colour,
                          Escaped(text));
  return svg + "</g>\n</svg>\n";
}

Json AsJson(const Picture& picture) {
  constexpr std::array kKinds{"disc", "square", "ring"};
  Json strokes = Json::array();
  for (const auto& [colour, width, paths] : picture.strokes) {
    Json lines = Json::array();
    for (const formats::Shape& path : paths) {
      Json& line = lines.emplace_back(Json::array());
      for (const auto [x, y] : path) line.push_back({Tenths(x), Tenths(y)});
    }
    strokes.push_back({{"colour", colour}, {"width", width}, {"paths", std::move(lines)}});
  }
  Json marks = Json::array();
  for (const auto& [at, radius, colour, kind] : picture.marks)
    marks.push_back(
        Json::array({at.x, at.y, radius, colour, kKinds.at(static_cast<size_t>(kind))}));
  Json texts = Json::array();
  for (const auto& [at, text, colour] : picture.texts)
    texts.push_back(Json::array({at.x, at.y, text, colour}));
  return {{"width", Picture::kWidth},        {"height", picture.height},
          {"font_size", Picture::kFontSize}, {"strokes", std::move(strokes)},
          {"marks", std::move(marks)},       {"texts", std::move(texts)}};
}

}  // namespace k2ga::app

#include "client/app/order.h"

#include <absl/strings/str_format.h>

#include <algorithm>

#include "client/app/curve_plot.h"
#include "client/cpp/objectives.h"

namespace k2ga::app {
namespace {

bool HasFigures(const v1::Curve& curve) { return curve.has_whole_figure(); }

double ShareOf(long double figure, const v1::Curve& curve) {
  return static_cast<double>(figure) /
         (HasFigures(curve) ? curve.whole_figure() : static_cast<double>(curve.whole()));
}

}  // namespace

long double FigureAt(const v1::Curve& curve, int position) {
  if (HasFigures(curve)) return curve.figures().at(position);
  return (curve.objective() == v1::OBJECTIVE_PAIRS ? curve.connected_pairs()
                                                   : curve.largest_components())
      .at(position);
}

double CostAt(const v1::Curve& curve, int position) {
  return curve.costs().empty() ? position + 1 : curve.costs().at(position);
}

double ShareAt(const v1::Curve& curve, int position) {
  return ShareOf(FigureAt(curve, position), curve);
}

void AddCurve(const v1::Curve& curve, Json& object) {
  object["area"] = curve.area();
  if (curve.has_area_standard_error()) {
    object["area_standard_error"] = curve.area_standard_error();
    object["standard_errors"] = ToJsonArray(curve.standard_errors());
  }
  if (HasFigures(curve)) {
    Json& figures = object["objectives"] = Json::array();
    for (const double figure : curve.figures()) figures.push_back(ToJsonNumber(figure));
  } else {
    object["largest_components"] = ToJsonArray(curve.largest_components());
    object["pair_counts"] = ToJsonArray(curve.connected_pairs());
  }
  if (!curve.costs().empty()) object["cumulative_costs"] = ToJsonArray(curve.costs());
}

std::string OrderAsCsv(std::span<const formats::Removed> removed, bool of_edges,
                       const v1::Curve& curve) {
  const formats::IdColumn ids(removed);
  std::string text =
      absl::StrFormat("%s%s,rank,cumulative_cost,%s,share%s%s\r\n", formats::kCsvMark,
                      of_edges ? "source,target" : "node",
                      HasFigures(curve) ? "objective" : "largest_component,connected_pairs",
                      curve.has_area_standard_error() ? ",standard_error" : "", ids.heading());
  for (int i = 0; i < std::ssize(removed); ++i) {
    for (const std::string& name : removed[i].names) text += formats::CsvName(name) + ',';
    const std::string figures = HasFigures(curve)
                                    ? absl::StrFormat("%.15g", curve.figures().at(i))
                                    : absl::StrFormat("%d,%d", curve.largest_components().at(i),
                                                      curve.connected_pairs().at(i));
    absl::StrAppendFormat(&text, "%d,%.15g,%s,%.15g", i + 1, CostAt(curve, i), figures,
                          ShareAt(curve, i));
    if (curve.has_area_standard_error())
      absl::StrAppendFormat(&text, ",%.6g", curve.standard_errors().at(i));
    text += ids.CellOf(removed[i]) + "\r\n";
  }
  return text;
}

std::string OrderAsSvg(const v1::Solution& solution,
                       const google::protobuf::RepeatedPtrField<v1::Baseline>& baselines) {
  const v1::Curve& curve = solution.curve();
  constexpr int64_t kMostPoints = 1000;
  const auto legend = [](const std::string& name, double area) {
    return absl::StrFormat("%s: area %.6g", name, area);
  };
  const long double initial =
      HasFigures(curve) ? curve.initial_figure() : static_cast<long double>(curve.initial());
  std::vector<Line> lines{{legend("k2ga", curve.area()), {{0, 100 * ShareOf(initial, curve)}}}};
  const int64_t length = std::max(curve.figures_size(), curve.largest_components_size());
  const int64_t points = std::min(length, kMostPoints);
  for (int64_t point = 1; point <= points; ++point) {
    const auto position = static_cast<int>(point * length / points - 1);
    lines[0].points.push_back({CostAt(curve, position), 100 * ShareAt(curve, position)});
  }
  for (const v1::Baseline& baseline : baselines) {
    Line& line = lines.emplace_back(Line{legend(baseline.name(), baseline.area())});
    for (int i = 0; i < baseline.costs_size(); ++i)
      line.points.push_back({baseline.costs(i), 100 * baseline.shares().at(i)});
  }
  const std::string removed = solution.has_edges() ? "edges removed" : "nodes removed";
  const char* whole = solution.has_weighted_objective() ? "all weight" : "all nodes";
  if (solution.has_standard_error()) whole = "the whole";
  if (curve.objective() == v1::OBJECTIVE_PAIRS || curve.objective() == v1::OBJECTIVE_PAIRS_WITHIN)
    whole = "all pairs";
  return PlotAsSvg(lines, curve.costs().empty() ? removed : "cost of the " + removed,
                   absl::StrFormat("%s, %% of %s", TraitsOf(curve.objective()).title, whole));
}

}  // namespace k2ga::app

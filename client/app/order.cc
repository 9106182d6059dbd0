#include "client/app/order.h"

#include <absl/strings/str_format.h>

#include <algorithm>

#include "client/app/curve_plot.h"
#include "client/cpp/objectives.h"
#include "client/formats/writers/lists.h"

namespace k2ga::app {

const google::protobuf::RepeatedField<int64_t>& ValuesOf(const v1::Curve& curve) {
  return curve.objective() == v1::OBJECTIVE_PAIRS ? curve.connected_pairs()
                                                  : curve.largest_components();
}

double CostAt(const v1::Curve& curve, int position) {
  return curve.costs().empty() ? position + 1 : curve.costs().at(position);
}

double ShareAt(const v1::Curve& curve, int position) {
  return static_cast<double>(ValuesOf(curve).at(position)) / static_cast<double>(curve.whole());
}

void AddCurve(const v1::Curve& curve, Json& object) {
  object["area"] = curve.area();
  object["largest_components"] = ToJsonArray(curve.largest_components());
  object["pair_counts"] = ToJsonArray(curve.connected_pairs());
  if (!curve.costs().empty()) object["cumulative_costs"] = ToJsonArray(curve.costs());
}

std::string OrderAsCsv(std::span<const std::string> names, const v1::Curve& curve) {
  std::string text = std::string(formats::kCsvMark) +
                     "node,rank,cumulative_cost,largest_component,connected_pairs,share\r\n";
  for (int i = 0; i < std::ssize(names); ++i) {
    absl::StrAppendFormat(&text, "%s,%d,%.15g,%d,%d,%.15g\r\n", formats::CsvName(names[i]), i + 1,
                          CostAt(curve, i), curve.largest_components().at(i),
                          curve.connected_pairs().at(i), ShareAt(curve, i));
  }
  return text;
}

std::string OrderAsSvg(const v1::Curve& curve,
                       const google::protobuf::RepeatedPtrField<v1::Baseline>& baselines) {
  constexpr int64_t kMostPoints = 1000;
  const auto legend = [](const std::string& name, double area) {
    return absl::StrFormat("%s: area %.6g", name, area);
  };
  std::vector<Line> lines{
      {legend("k2ga", curve.area()),
       {{0, 100 * static_cast<double>(curve.initial()) / static_cast<double>(curve.whole())}}}};
  const int64_t length = ValuesOf(curve).size();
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
  const bool pairs = curve.objective() == v1::OBJECTIVE_PAIRS;
  return PlotAsSvg(lines, curve.costs().empty() ? "nodes removed" : "cost of the nodes removed",
                   std::string(TraitsOf(curve.objective()).title) +
                       (pairs ? ", % of all pairs" : ", % of all nodes"));
}

}  // namespace k2ga::app

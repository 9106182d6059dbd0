#include "client/cli/order_report.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>

#include "client/app/estimates.h"
#include "client/app/export.h"
#include "client/app/order.h"
#include "client/cli/estimate_report.h"
#include "client/cli/report.h"
#include "client/formats/text.h"

namespace k2ga::cli {

std::string DescribeArea(const v1::Curve& curve) {
  if (curve.has_area_standard_error()) {
    return "Area under the curve of the " + app::TitleOfMean(curve.objective()) + ": " +
           app::WithError(curve.area(), curve.area_standard_error());
  }
  return absl::StrFormat(
      "Area under the curve of the %s: %.8g",
      curve.objective() == v1::OBJECTIVE_SUPPLIED ? "supply" : app::Title(curve.objective()),
      curve.area());
}

std::string DescribeOrder(const v1::Result& result, const formats::ParsedGraph* graph) {
  const v1::Curve& curve = result.solution().curve();
  const std::vector<formats::Removed> removed = app::RemovedBy(result.solution(), graph);
  const auto summary = [](const std::string& name, const auto& counted, uint64_t count) {
    const double error = counted.area_standard_error();
    const std::string area =
        error > 0 ? app::WithError(counted.area(), error) : absl::StrFormat("%.8g", counted.area());
    return absl::StrFormat("  %-18s %s %10s\n", formats::Printable(name), Padded(area, 14),
                           formats::WithCommas(static_cast<int64_t>(count)));
  };
  std::string text = absl::StrFormat("\n  %-18s %14s %10s\n", "order", "area", "removals") +
                     summary("k2ga", curve, removed.size());
  for (const v1::Baseline& baseline : result.baselines())
    text += summary(baseline.name(), baseline, baseline.removed_count());
  if (result.has_comparison())
    text +=
        '\n' + DescribeComparisons({result.comparison()}, result.objective(), "the whole order");
  if (removed.empty()) return text;

  static constexpr char kRow[] = "  %4s %s %18s %7s  %s\n";
  const auto cost = [&](const std::string& cell) {
    return curve.costs().empty() ? "" : absl::StrFormat("%12s", cell);
  };
  absl::StrAppendFormat(&(text += '\n'), kRow, "rank", cost("cost so far"),
                        curve.has_whole_figure() ? "left" : app::Title(curve.objective()), "share",
                        result.solution().has_edges() ? "edge" : "node");
  // Without its totals this is a rescued answer, and the only copy of it.
  const size_t shown = result.has_after() ? std::min(kShownRows, removed.size()) : removed.size();
  for (int i = 0; i < static_cast<int>(shown); ++i) {
    const double error = curve.standard_errors().empty() ? 0 : curve.standard_errors().at(i);
    absl::StrAppendFormat(&text, kRow, std::to_string(i + 1),
                          cost(formats::Grouped(app::CostAt(curve, i))),
                          Padded(app::WithError(app::FigureAt(curve, i), error), 18),
                          absl::StrFormat("%.1f%%", 100 * app::ShareAt(curve, i)),
                          formats::Printable(absl::StrJoin(removed[i].names, " -- ")));
  }
  return text + DescribeOmitted(static_cast<int64_t>(removed.size() - shown));
}

}  // namespace k2ga::cli

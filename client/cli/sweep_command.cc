#include <absl/strings/str_format.h>
#include <absl/strings/str_split.h>

#include <cmath>
#include <set>

#include "client/app/export.h"
#include "client/app/json.h"
#include "client/cli/commands.h"
#include "client/cli/curve_plot.h"
#include "client/cli/report.h"
#include "client/formats/text.h"
#include "common/files.h"
#include "common/status_macros.h"

namespace k2ga::cli {
namespace {

struct Point {
  double budget;
  v1::SolveResponse message;
};

// "1,5,10", "FROM:TO:STEP", "FROM:TO" in ten steps, or "TO" alone, from zero.
absl::StatusOr<std::set<double>> ParseBudgets(const std::string& text,
                                              const v1::SolveRequest& request) {
  const bool listed = text.find(',') != std::string::npos;
  std::vector<double> values;
  for (const absl::string_view part : absl::StrSplit(text, listed ? ',' : ':')) {
    K2GA_ASSIGN_OR_RETURN(values.emplace_back(), app::ParseBudget(std::string(part), request));
  }
  if (listed) return std::set<double>(values.begin(), values.end());
  if (values.size() == 1) values.insert(values.begin(), 0);
  const double range = values[1] - values[0];
  const double step = values.size() > 2 ? values[2] : range / 10;
  constexpr double kMaxPoints = 10'000;
  if (values.size() > 3 || range < 0 || range > step * kMaxPoints) {
    return absl::InvalidArgumentError("-k is " + formats::Quote(text) +
                                      "; a range must rise, in at most 10,000 steps above zero");
  }
  std::set<double> budgets{values[1]};
  for (int i = 0; i * step < range * (1 - 1e-9); ++i) {
    const double budget = values[0] + i * step;
    budgets.insert(request.has_costs() ? budget : std::round(budget));
  }
  return budgets;
}

std::string ToJsonLine(const Point& point, const formats::ParsedGraph& graph) {
  app::Json line{{"budget", point.budget}};
  line.update(app::Json::parse(app::ToJsonLine(point.message, &graph)));
  return app::Dump(line) + '\n';
}

std::string Render(std::span<const Point> points, const formats::ParsedGraph& graph,
                   const std::string& file_name) {
  const std::string name = formats::Lower(file_name);
  std::vector<CurvePoint> curve;
  std::string lines;
  std::string csv = "budget,objective,nodes_removed,cost,stop_reason\n";
  for (const Point& point : points) {
    const v1::Result& result = point.message.result();
    const v1::Solution& solution = result.solution();
    curve.push_back({point.budget, static_cast<double>(solution.objective())});
    if (name.ends_with(".json")) lines += ToJsonLine(point, graph);
    absl::StrAppendFormat(&csv, "%.12g,%d,%d,%.12g,%s\n", point.budget, solution.objective(),
                          solution.nodes().indices_size(), solution.cost(),
                          app::NameOf(result.stop_reason()));
  }
  if (name.ends_with(".svg")) {
    return PlotAsSvg(curve, "budget", Title(points[0].message.result().objective()));
  }
  return name.ends_with(".json") ? lines : csv;
}

}  // namespace

absl::Status Sweep(Session& session) {
  const Arguments& arguments = session.arguments();
  K2GA_RETURN_IF_ERROR(session.CheckOutputs());
  K2GA_ASSIGN_OR_RETURN(const formats::ParsedGraph graph, session.ReadInput());
  K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request, app::MakeRequest(graph, arguments.solve));
  K2GA_ASSIGN_OR_RETURN(const std::set<double> budgets, ParseBudgets(arguments.solve.k, request));
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());

  if (!arguments.json) {
    session.Print(absl::StrFormat("%12s %18s %9s  ended by\n", "budget", Title(request.objective()),
                                  "removed"));
  }
  const std::stop_token stop = session.CatchInterrupt();
  std::vector<Point> points;
  absl::Status status;
  for (const double budget : budgets) {
    app::SetBudget(budget, request);
    absl::StatusOr<v1::SolveResponse> message = client.Solve(request, nullptr, stop);
    // A solve that was cut off may not have got to its starting solution.
    if (stop.stop_requested()) break;
    if (status = message.status(); !status.ok()) break;
    const Point& point = points.emplace_back(Point{budget, *std::move(message)});
    const v1::Result& result = point.message.result();
    session.Print(arguments.json
                      ? ToJsonLine(point, graph)
                      : absl::StrFormat("%12.12g %18s %9d  %s\n", budget,
                                        formats::WithCommas(result.solution().objective()),
                                        result.solution().nodes().indices_size(),
                                        app::NameOf(result.stop_reason())));
    // An answer is never worse than a feasible start, so the curve cannot turn back.
    request.clear_starting_solutions();
    *request.add_starting_solutions() = result.solution().nodes();
  }
  for (const std::string& output : arguments.outputs) {
    if (!points.empty()) status.Update(WriteFile(output, Render(points, graph, output)));
  }
  return status;
}

}  // namespace k2ga::cli

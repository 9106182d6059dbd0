#include "client/app/sweep.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_split.h>

#include <cmath>

#include "client/app/curve_plot.h"
#include "client/app/lists.h"
#include "client/app/solve_settings.h"
#include "client/cpp/objectives.h"
#include "client/formats/text.h"
#include "common/status_macros.h"

namespace k2ga::app {

absl::StatusOr<std::set<double>> ParseBudgets(const std::string& text,
                                              const v1::SolveRequest& request) {
  const bool listed = text.find(',') != std::string::npos;
  std::vector<double> values;
  for (const absl::string_view part : absl::StrSplit(text, listed ? ',' : ':')) {
    K2GA_ASSIGN_OR_RETURN(values.emplace_back(), ParseBudget(std::string(part), request));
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
    budgets.insert(HasCosts(request) ? budget : std::round(budget));
  }
  return budgets;
}

absl::Status RunSweep(const Client& client, v1::SolveRequest request,
                      const std::set<double>& budgets,
                      const std::function<void(SweepPoint)>& on_point,
                      const Client::SolveListener& listener, const std::stop_token& stop) {
  for (const double budget : budgets) {
    SetBudget(budget, request);
    absl::StatusOr<v1::SolveResponse> message = client.Solve(request, listener, stop);
    // A solve that was cut off may not have got to its starting solution.
    if (stop.stop_requested()) break;
    if (auto best = LastAnswerOf(message.status())) on_point({budget, *std::move(best)});
    K2GA_RETURN_IF_ERROR(message.status());
    // An answer is never worse than a feasible start, so the curve cannot turn back.
    const v1::Solution& answer = message->result().solution();
    if (request.has_remove_edges()) {
      request.mutable_remove_edges()->clear_starting_solutions();
      *request.mutable_remove_edges()->add_starting_solutions() = answer.edges();
    } else {
      request.clear_starting_solutions();
      *request.add_starting_solutions() = answer.nodes();
    }
    on_point({budget, *std::move(message)});
  }
  return absl::OkStatus();
}

std::string SweepCsvHeader(bool of_edges, bool with_errors) {
  return absl::StrFormat("budget,objective,%s_removed,cost,stop_reason%s\n",
                         of_edges ? "edges" : "nodes", with_errors ? ",standard_error" : "");
}

std::string ToCsvRow(const SweepPoint& point) {
  const v1::Result& result = point.message.result();
  const v1::Solution& solution = result.solution();
  return absl::StrFormat(
      "%.12g,%s,%d,%.12g,%s%s\n", point.budget, formats::Spelled(ObjectiveOf(solution)),
      CountOf(solution), solution.cost(), NameOf(result.stop_reason()),
      solution.has_standard_error() ? ',' + formats::Spelled(solution.standard_error()) : "");
}

std::string ToSvg(std::span<const SweepPoint> points) {
  Line curve;
  for (const auto& [budget, message] : points) {
    curve.points.push_back({budget, static_cast<double>(ObjectiveOf(message.result().solution()))});
  }
  return PlotAsSvg(std::span(&curve, 1), "budget", Title(points[0].message.result().objective()));
}

}  // namespace k2ga::app

#include <absl/strings/str_format.h>

#include <iostream>

#include "client/app/estimates.h"
#include "client/app/export.h"
#include "client/app/json.h"
#include "client/app/sweep.h"
#include "client/cli/commands.h"
#include "client/cli/estimate_report.h"
#include "client/cli/report.h"
#include "client/cpp/objectives.h"
#include "client/formats/text.h"
#include "common/files.h"
#include "common/status_macros.h"

namespace k2ga::cli {
namespace {

std::string ToJsonLine(const app::SweepPoint& point, const formats::ParsedGraph& graph) {
  app::Json line{{"budget", point.budget}};
  line.update(app::Json::parse(app::ToJsonLine(point.message, &graph)));
  return app::Dump(line) + '\n';
}

std::string ToTableRow(const app::SweepPoint& point) {
  const v1::Result& result = point.message.result();
  return absl::StrFormat("%12.12g %s %9d  %s\n", point.budget,
                         Padded(app::ObjectiveAsText(result.solution()), 18),
                         app::CountOf(result.solution()), app::NameOf(result.stop_reason()));
}

std::string Render(std::span<const app::SweepPoint> points, const formats::ParsedGraph& graph,
                   const std::string& file_name) {
  const std::string name = formats::Lower(file_name);
  if (name.ends_with(".svg")) return app::ToSvg(points);
  const bool json = name.ends_with(".json");
  const v1::Solution& first = points[0].message.result().solution();
  std::string text(json ? "" : app::SweepCsvHeader(first.has_edges(), first.has_standard_error()));
  for (const app::SweepPoint& point : points) {
    text += json ? ToJsonLine(point, graph) : app::ToCsvRow(point);
  }
  return text;
}

}  // namespace

absl::Status Sweep(Session& session) {
  const Arguments& arguments = session.arguments();
  K2GA_RETURN_IF_ERROR(session.CheckOutputs());
  K2GA_ASSIGN_OR_RETURN(const formats::ParsedGraph graph, session.ReadInput());
  K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request, app::MakeRequest(graph, arguments.solve));
  K2GA_ASSIGN_OR_RETURN(const std::set<double> budgets,
                        app::ParseBudgets(arguments.solve.k, request));
  std::cerr << DescribeAssumptions(request, graph, arguments.solve);
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());

  if (!arguments.json) {
    session.Print(absl::StrFormat("%12s %18s %9s  ended by\n", "budget",
                                  HasChances(request) ? app::TitleOfMean(request.objective())
                                                      : app::Title(request.objective()),
                                  "removed"));
  }
  std::vector<app::SweepPoint> points;
  std::set<std::string> told;
  const auto keep = [&](app::SweepPoint point) {
    session.Print(arguments.json ? ToJsonLine(point, graph) : ToTableRow(point));
    for (const std::string& note : point.message.result().notes()) {
      if (told.insert(note).second) std::cerr << formats::Printable(note) << '\n';
    }
    points.push_back(std::move(point));
  };
  absl::Status status =
      app::RunSweep(client, std::move(request), budgets, keep, nullptr, session.CatchInterrupt());
  for (const std::string& output : arguments.outputs) {
    if (!points.empty()) status.Update(WriteFile(output, Render(points, graph, output)));
  }
  return status;
}

}  // namespace k2ga::cli

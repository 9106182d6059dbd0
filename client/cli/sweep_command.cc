#include <absl/strings/str_format.h>

#include <iostream>

#include "client/app/assumptions.h"
#include "client/app/estimates.h"
#include "client/app/export.h"
#include "client/app/lists.h"
#include "client/app/report/figures.h"
#include "client/app/sweep.h"
#include "client/cli/commands.h"
#include "client/cli/report.h"
#include "client/cpp/objectives.h"
#include "client/formats/text.h"
#include "common/files.h"
#include "common/status_macros.h"

namespace k2ga::cli {
namespace {

std::string ToTableRow(const app::SweepPoint& point) {
  const v1::Result& result = point.message.result();
  const auto [figure, error] = app::MeasureOf(result.solution());
  return absl::StrFormat("%12.12g %s %9d  %s\n", point.budget,
                         app::Padded(app::RoundedWithError(figure, error), 18),
                         app::CountOf(result.solution()), app::NameOf(result.stop_reason()));
}

}  // namespace

absl::Status Sweep(Session& session) {
  const Arguments& arguments = session.arguments();
  K2GA_RETURN_IF_ERROR(session.CheckOutputs());
  K2GA_ASSIGN_OR_RETURN(const SharedGraph graph, session.ReadInput());
  K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request, app::MakeRequest(*graph, arguments.solve));
  K2GA_ASSIGN_OR_RETURN(const std::set<double> budgets,
                        app::ParseBudgets(arguments.solve.k, request));
  Tell(app::AssumptionsOf(request, *graph, arguments.solve));
  const app::Inquiry inquiry = app::MakeInquiry(request, graph, arguments.solve);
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
    session.Print(arguments.json ? app::ToJsonLine(point, inquiry.names) : ToTableRow(point));
    for (const std::string& note : point.message.result().notes()) {
      if (told.insert(note).second) std::cerr << formats::Printable(note) << '\n';
    }
    points.push_back(std::move(point));
  };
  absl::Status status =
      app::RunSweep(client, std::move(request), budgets, keep, nullptr, session.CatchInterrupt());
  for (const std::string& output : arguments.outputs) {
    if (!points.empty())
      status.Update(WriteFile(output, app::Export(points, inquiry, app::FormatOf(output))));
  }
  return status;
}

}  // namespace k2ga::cli

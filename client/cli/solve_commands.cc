#include <unistd.h>

#include <iostream>
#include <utility>

#include "client/app/export.h"
#include "client/cli/commands.h"
#include "client/cli/report.h"
#include "client/formats/text.h"
#include "client/formats/writers/geojson.h"
#include "common/files.h"
#include "common/status_macros.h"

namespace k2ga::cli {
namespace {

// Shows a solve's stream: as JSON lines, as one live line on a terminal, or else as a log.
class StreamPrinter {
 public:
  StreamPrinter(Session& session, const formats::ParsedGraph* graph)
      : session_(session), graph_(graph) {}
  ~StreamPrinter() { ClearLine(); }

  void SetObjective(v1::Objective objective) { objective_ = objective; }

  void Show(const v1::SolveResponse& message) {
    if (session_.arguments().json) {
      if (message.has_solution()) session_.Print(app::ToJsonLine(message, graph_) + '\n');
      return;
    }
    if (message.has_solution()) best_ = message.solution();
    if (best_ && message.progress().has_bound()) best_->set_bound(message.progress().bound());
    if (!best_ || (!live_ && !message.has_solution())) return;
    const std::string line =
        DescribeSolution(*best_, objective_, app::ToSeconds(message.elapsed()));
    std::cerr << (live_ ? "\r\x1b[K" + line : line + '\n');
  }

  // Everything is tried, so that one file that fails loses no answer.
  absl::Status Finish(const v1::SolveResponse& message, const formats::Damage& background) {
    ClearLine();
    for (const std::string& note : message.result().notes()) {
      std::cerr << formats::Printable(note) << '\n';
    }
    if (session_.arguments().verbose) std::cerr << DescribeOperators(message.result());
    session_.Print(session_.arguments().json ? app::ToJsonLine(message, graph_) + '\n'
                                             : DescribeResult(message, graph_));
    absl::Status status;
    const auto write = [&](const std::string& path, const std::string& format) {
      const absl::StatusOr<std::string> text = app::Export(message, graph_, background, format);
      status.Update(text.ok() ? WriteFile(path, *text) : text.status());
    };
    for (const std::string& output : session_.arguments().outputs)
      write(output, app::FormatOf(output));
    if (const std::string& path = session_.arguments().components; !path.empty())
      write(path, "components");
    return status;
  }

 private:
  void ClearLine() {
    if (live_ && std::exchange(best_, std::nullopt)) std::cerr << "\r\x1b[K";
  }

  Session& session_;
  const formats::ParsedGraph* graph_;
  const bool live_ = isatty(STDERR_FILENO) != 0;
  v1::Objective objective_ = v1::OBJECTIVE_PAIRS;
  std::optional<v1::Solution> best_;
};

}  // namespace

absl::Status Solve(Session& session) {
  K2GA_RETURN_IF_ERROR(session.CheckOutputs());
  K2GA_ASSIGN_OR_RETURN(const formats::ParsedGraph graph, session.ReadInput());
  K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request,
                        app::MakeSolveRequest(graph, session.arguments().solve));
  for (const std::string& output : session.arguments().outputs) {
    if (app::FormatOf(output) == "geojson")
      K2GA_RETURN_IF_ERROR(formats::PositionsForGeoJson(graph).status());
  }
  std::cerr << DescribeAssumptions(request, graph, session.arguments().solve);
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  StreamPrinter printer(session, &graph);
  printer.SetObjective(request.objective());
  const formats::Damage background = app::BackgroundOf(request, graph);
  const auto show = [&](const v1::SolveResponse& message) { printer.Show(message); };
  const absl::StatusOr<v1::SolveResponse> last =
      client.Solve(std::move(request), show, session.CatchInterrupt());
  if (last.ok()) return printer.Finish(*last, background);
  // The answer's notes give the failure, should an output fail as well.
  if (const auto best = LastAnswerOf(last.status()))
    K2GA_RETURN_IF_ERROR(printer.Finish(*best, background));
  return last.status();
}

absl::Status Watch(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  v1::WatchSolveRequest request;
  request.set_solve_id(session.arguments().solve_id);
  StreamPrinter printer(session, nullptr);
  v1::SolveResponse last;
  const std::stop_token stop = session.CatchInterrupt();
  const auto show = [&](const v1::WatchSolveResponse& message) {
    if (message.has_summary()) printer.SetObjective(message.summary().objective());
    last = message.update();
    printer.Show(last);
  };
  const absl::Status status = client.Watch(request, show, stop);
  if (last.has_result()) return printer.Finish(last, {});
  return stop.stop_requested() ? absl::OkStatus() : status;
}

}  // namespace k2ga::cli

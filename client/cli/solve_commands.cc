#include <unistd.h>

#include <iostream>
#include <utility>

#include "client/app/assumptions.h"
#include "client/app/export.h"
#include "client/app/lists.h"
#include "client/app/result_json.h"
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
  StreamPrinter(Session& session, app::Inquiry inquiry)
      : session_(session), inquiry_(std::move(inquiry)) {}
  ~StreamPrinter() { ClearLine(); }

  void SetObjective(v1::Objective objective, uint32_t distance, bool directed) {
    inquiry_.directed = directed;
    objective_ = objective;
    inquiry_.distance = distance;
  }

  void Show(const v1::SolveResponse& message) {
    if (session_.arguments().json) {
      if (message.has_solution()) session_.Print(LineOf(message));
      return;
    }
    if (message.has_solution()) best_ = message.solution();
    if (best_ && message.progress().has_bound()) best_->set_bound(message.progress().bound());
    if (!best_ || (!live_ && !message.has_solution())) return;
    const std::string line = DescribeSolution(*best_, {objective_, std::nullopt, *best_, inquiry_},
                                              app::ToSeconds(message.elapsed()));
    std::cerr << (live_ ? "\r\x1b[K" + line : line + '\n');
  }

  // Everything is tried, so that one file that fails loses no answer.
  absl::Status Finish(const v1::SolveResponse& message) {
    ClearLine();
    Tell({message.result().notes().begin(), message.result().notes().end()});
    if (session_.arguments().verbose) std::cerr << DescribeOperators(message.result());
    session_.Print(session_.arguments().json
                       ? LineOf(message)
                       : app::AsText(app::Summarise(message, inquiry_, app::kForTerminal)));
    absl::Status status;
    const auto write = [&](const std::string& path, const std::string& format) {
      const absl::StatusOr<std::string> text = app::Export(message, inquiry_, format);
      status.Update(text.ok() ? WriteFile(path, *text) : text.status());
    };
    for (const std::string& output : session_.arguments().outputs)
      write(output, app::FormatOf(output));
    if (const std::string& path = session_.arguments().components; !path.empty())
      write(path, "components");
    return status;
  }

 private:
  [[nodiscard]] std::string LineOf(const v1::SolveResponse& message) const {
    return app::Dump(app::ToJsonLine(message, inquiry_.names)) + '\n';
  }

  void ClearLine() {
    if (live_ && std::exchange(best_, std::nullopt)) std::cerr << "\r\x1b[K";
  }

  Session& session_;
  app::Inquiry inquiry_;
  const bool live_ = isatty(STDERR_FILENO) != 0;
  v1::Objective objective_ = v1::OBJECTIVE_PAIRS;
  std::optional<v1::Solution> best_;
};

}  // namespace

absl::Status Solve(Session& session) {
  K2GA_RETURN_IF_ERROR(session.CheckOutputs());
  K2GA_ASSIGN_OR_RETURN(const SharedGraph graph, session.ReadInput());
  K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request,
                        app::MakeSolveRequest(*graph, session.arguments().solve));
  for (const std::string& output : session.arguments().outputs) {
    if (app::FormatOf(output) == "geojson")
      K2GA_RETURN_IF_ERROR(formats::PositionsForGeoJson(*graph).status());
  }
  Tell(app::AssumptionsOf(request, *graph, session.arguments().solve));
  app::Inquiry inquiry = app::MakeInquiry(request, graph, session.arguments().solve);
  // "10,32" names two links by their ids, but may have been meant as the ends of one.
  if (request.has_remove_edges() && session.arguments().solve.protect.typed)
    Tell({"Protected: " +
          formats::Listed(inquiry.names.Of(request.remove_edges().protected_edges())) + "."});
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  StreamPrinter printer(session, std::move(inquiry));
  printer.SetObjective(request.objective(), request.distance(), graph->directed);
  const auto show = [&](const v1::SolveResponse& message) { printer.Show(message); };
  const absl::StatusOr<v1::SolveResponse> last =
      client.Solve(std::move(request), show, session.CatchInterrupt());
  if (last.ok()) return printer.Finish(*last);
  // The answer's notes give the failure, should an output fail as well.
  if (const auto best = LastAnswerOf(last.status())) K2GA_RETURN_IF_ERROR(printer.Finish(*best));
  return last.status();
}

absl::Status Watch(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  v1::WatchSolveRequest request;
  request.set_solve_id(session.arguments().solve_id);
  StreamPrinter printer(session, app::Inquiry{.names = app::Names()});
  v1::SolveResponse last;
  const std::stop_token stop = session.CatchInterrupt();
  const auto show = [&](const v1::WatchSolveResponse& message) {
    if (message.has_summary())
      printer.SetObjective(message.summary().objective(), message.summary().distance(),
                           message.summary().directed());
    last = message.update();
    printer.Show(last);
  };
  const absl::Status status = client.Watch(request, show, stop);
  if (last.has_result()) return printer.Finish(last);
  return stop.stop_requested() ? absl::OkStatus() : status;
}

}  // namespace k2ga::cli

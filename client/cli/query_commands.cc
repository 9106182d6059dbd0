#include <absl/strings/str_format.h>

#include <iostream>

#include "client/app/json.h"
#include "client/app/lists.h"
#include "client/app/report/names.h"
#include "client/cli/commands.h"
#include "client/cpp/objectives.h"
#include "client/dashboard/dashboard.h"
#include "client/formats/text.h"
#include "common/status_macros.h"

namespace k2ga::cli {
using app::Json;

absl::Status Predict(Session& session) {
  const Arguments& arguments = session.arguments();
  K2GA_ASSIGN_OR_RETURN(const SharedGraph graph, session.ReadInput());
  v1::PredictCandidatesRequest request;
  if (!arguments.solve.k.empty()) {
    v1::SolveRequest sized;
    sized.mutable_graph()->mutable_indexed()->set_node_count(graph->names.size());
    K2GA_ASSIGN_OR_RETURN(const double k, app::ParseBudget(arguments.solve.k, sized));
    request.set_k(static_cast<uint64_t>(k));
  }
  constexpr uint64_t kShownToPeople = 20;
  const uint64_t usual = arguments.json ? 0 : std::max(kShownToPeople, request.k());
  request.set_top(arguments.top > 0 ? arguments.top : usual);
  request.set_model_version(arguments.solve.model_version);
  *request.mutable_graph() = app::ToProto(*graph, /*labels=*/false);
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  K2GA_ASSIGN_OR_RETURN(const v1::PredictCandidatesResponse response, client.Predict(request));

  const std::vector<std::string> names = arguments.json
                                             ? app::NamesOf(response.nodes(), graph.get())
                                             : app::Names(graph).Of(response.nodes());
  Json candidates = Json::array();
  std::string table = "  rank  score  node\n";
  for (int i = 0; i < response.scores_size(); ++i) {
    if (arguments.json) {
      candidates.push_back({{"node", names.at(i)}, {"score", response.scores(i)}});
    } else {
      absl::StrAppendFormat(&table, "  %4d  %.3f  %s\n", i + 1, response.scores(i),
                            formats::Printable(names.at(i)));
    }
  }
  const Json object{{"candidates", std::move(candidates)},
                    {"model_version", response.model_version()},
                    {"elapsed_seconds", app::ToSeconds(response.elapsed())}};
  session.Print(arguments.json ? app::Dump(object) + '\n' : table);
  return absl::OkStatus();
}

absl::Status List(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  K2GA_ASSIGN_OR_RETURN(const v1::ListSolvesResponse response, client.ListSolves());
  constexpr absl::string_view kRow = "%-10s %9s %10s %15s  %-12s %s\n";
  std::string table =
      absl::StrFormat(kRow, "state", "seconds", "nodes", "objective", "caller", "id");
  Json solves = Json::array();
  for (const v1::SolveSummary& solve : response.solves()) {
    const std::string& name = v1::SolveState_Name(solve.state());
    const std::string state = formats::Lower(name.substr(name.rfind('_') + 1));
    const double seconds = app::ToSeconds(solve.elapsed());
    const Json objective =
        !solve.has_best_objective()
            ? Json()
            : app::ToJsonNumber(FigureOf(solve.best_objective(),
                                         solve.has_weighted_best_objective()
                                             ? std::optional(solve.weighted_best_objective())
                                             : std::nullopt));
    solves.push_back({{"solve_id", solve.solve_id()},
                      {"state", state},
                      {"caller", solve.caller()},
                      {"elapsed_seconds", seconds},
                      {"nodes", solve.graph().nodes()},
                      {"edges", solve.graph().edges()},
                      {"objective", objective},
                      {"label", solve.label()}});
    table += absl::StrFormat(
        kRow, state, absl::StrFormat("%.1f", seconds), std::to_string(solve.graph().nodes()),
        objective.is_null() ? "" : objective.dump(), formats::Printable(solve.caller()),
        formats::Printable(solve.solve_id()));
  }
  session.Print(session.arguments().json ? app::Dump({{"solves", solves}}) + '\n' : table);
  return absl::OkStatus();
}

absl::Status Stop(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  return client.StopSolve(session.arguments().solve_id);
}

absl::Status Health(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  return client.CheckHealth();
}

absl::Status Dashboard(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  K2GA_RETURN_IF_ERROR(client.GetServerInfo().status());
  const auto announce = [&](const std::string& url) {
    session.Print(url + '\n');
    std::cerr << "Open this address in a browser. Ctrl-C ends the dashboard.\n";
  };
  return dashboard::Serve(client, session.arguments().port, announce, session.CatchInterrupt());
}

}  // namespace k2ga::cli

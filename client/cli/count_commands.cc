#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>

#include "client/app/assumptions.h"
#include "client/app/estimates.h"
#include "client/app/lists.h"
#include "client/app/order.h"
#include "client/app/probability.h"
#include "client/app/report/shedding.h"
#include "client/app/report/summary.h"
#include "client/app/result_json.h"
#include "client/app/side_files.h"
#include "client/app/weak_points.h"
#include "client/cli/commands.h"
#include "client/cli/report.h"
#include "client/formats/read_graph.h"
#include "common/files.h"

namespace k2ga::cli {
namespace {

using app::Json;

// As JSON, or as one "key  value" line for each entry.
void PrintObject(Session& session, const Json& object) {
  if (session.arguments().json) return session.Print(app::Dump(object) + '\n');
  for (const auto& [key, value] : object.items()) {
    std::string title = key;
    std::ranges::replace(title, '_', ' ');
    const std::string text = value.is_string() ? value.get<std::string>() : value.dump();
    session.Print(absl::StrFormat("%-19s %s\n", title, formats::Printable(text)));
  }
}

// Where nothing is searched, sources or a distance alone ask for their objective.
app::SolveSettings CountingSettings(const Session& session) {
  app::SolveSettings settings = session.arguments().solve;
  settings.order = !session.arguments().order.empty();
  if (settings.order || !(settings.objective.empty() || settings.objective == "pairs"))
    return settings;
  if (!settings.sources.name.empty()) settings.objective = "supplied";
  if (settings.distance > 0 && settings.objective.empty()) settings.objective = "pairs-within";
  return settings;
}

absl::Status AskForOrder(const formats::InputFile& list, const formats::ParsedGraph& graph,
                         const app::SolveSettings& settings, v1::EvaluateRequest& request) {
  K2GA_ASSIGN_OR_RETURN(*request.mutable_order(), app::ParseOrderGoal(settings));
  if (settings.remove_edges) {
    K2GA_ASSIGN_OR_RETURN(std::optional<v1::EdgeCosts> costs, app::EdgeCostsOf(graph, settings));
    if (costs) *request.mutable_edge_costs() = *std::move(costs);
    request.set_keep_parallel(graph.keeps_parallel);
    return app::AddEdges(list, graph, *request.mutable_removed_edges(),
                         formats::EdgeListUse::kOrder);
  }
  K2GA_RETURN_IF_ERROR(app::AddOrder(list, graph, *request.mutable_removed()));
  K2GA_ASSIGN_OR_RETURN(std::optional<v1::NodeCosts> costs, app::CostsOf(graph, settings));
  if (costs) *request.mutable_costs() = *std::move(costs);
  return absl::OkStatus();
}

absl::StatusOr<v1::EvaluateResponse> Count(Session& session, const formats::ParsedGraph& graph) {
  const Arguments& arguments = session.arguments();
  const app::SolveSettings settings = CountingSettings(session);
  K2GA_ASSIGN_OR_RETURN(const v1::Objective objective, app::ParseObjective(settings));
  v1::EvaluateRequest request;
  const bool on_request = objective == v1::OBJECTIVE_SERVED || objective == v1::OBJECTIVE_INTACT;
  if (settings.order || !settings.probability.empty() || on_request)
    request.set_objective(objective);
  request.set_keep_parallel(graph.directed && graph.keeps_parallel);
  K2GA_RETURN_IF_ERROR(app::AddProbability(graph, settings, request));
  request.set_seed(settings.seed);
  request.set_samples(arguments.samples);
  request.set_distance(settings.distance);
  if (const std::string& path = settings.order ? arguments.order : arguments.remove;
      !path.empty()) {
    K2GA_ASSIGN_OR_RETURN(formats::InputFile list,
                          settings.order ? formats::LoadFile(path) : LoadList(path));
    list.max_bytes = arguments.reading.max_bytes;
    K2GA_RETURN_IF_ERROR(settings.order ? AskForOrder(list, graph, settings, request)
                         : settings.remove_edges
                             ? app::AddEdges(list, graph, *request.mutable_removed_edges())
                             : app::AddNodes(list, graph, *request.mutable_removed()));
  }
  K2GA_RETURN_IF_ERROR(app::AddWhatIsGone(graph, settings, request));
  K2GA_RETURN_IF_ERROR(app::AddWeightsAndSources(graph, arguments.solve, request));
  Tell(app::AssumptionsOf(request.weights(), graph, settings));
  // With chances, the server's errors may have to name a node.
  *request.mutable_graph() =
      app::ToProto(graph, /*labels=*/!settings.probability.empty() || on_request);
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  return client.Evaluate(request);
}

Json Overview(const Session& session, const v1::GraphSummary& size,
              const v1::Connectivity& connectivity) {
  Json object{{"nodes", size.nodes()}, {"edges", size.edges()}};
  app::AddConnectivity(connectivity, object);
  if (session.arguments().json) return object;
  object.erase("largest_components");
  object.erase("heaviest_components");
  return object;
}

// As a solve would report it.
Json ObjectiveIn(const Json& counts, v1::Objective objective) {
  const bool weighted = counts.contains("weighted_pairs");
  if (objective == v1::OBJECTIVE_SUPPLIED) return counts["supplied"];
  if (objective == v1::OBJECTIVE_SERVED) return counts["served"];
  if (objective == v1::OBJECTIVE_INTACT) return counts["intact"];
  if (objective == v1::OBJECTIVE_PAIRS_WITHIN) return counts["pairs_within"];
  if (objective == v1::OBJECTIVE_COMPONENTS) return counts["components"];
  if (objective != v1::OBJECTIVE_LARGEST_COMPONENT)
    return counts[weighted ? "weighted_pairs" : "connected_pairs"];
  return weighted && !counts["heaviest_components"].empty() ? counts["heaviest_components"][0]
                                                            : counts["largest_component"];
}

void PrintShedding(Session& session, const SharedGraph& graph, const v1::Shedding& shedding) {
  const app::Inquiry inquiry{.names = app::Names(graph),
                             .unit = app::UnitOf(*graph, session.arguments().solve)};
  const app::Wording wording(v1::OBJECTIVE_SERVED, std::nullopt, {}, inquiry);
  session.Print('\n' + absl::StrJoin(app::SheddingSentences(shedding, wording), "\n") + '\n');
  for (const app::Table& table : app::SheddingTables(shedding, wording, app::kForTerminal.rows))
    session.Print('\n' + app::AsText(table));
}

absl::Status ServerInfo(Session& session) {
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  K2GA_ASSIGN_OR_RETURN(const v1::GetServerInfoResponse info, client.GetServerInfo());
  const v1::Limits& limits = info.limits();
  PrintObject(session, {{"version", info.version()},
                        {"model_version", info.model_version()},
                        {"model_versions", app::ToJsonArray(info.model_versions())},
                        {"engine", info.engine()},
                        {"device", info.device()},
                        {"workers", info.workers()},
                        {"max_nodes", limits.max_nodes()},
                        {"max_edges", limits.max_edges()},
                        {"max_message_bytes", limits.max_message_bytes()},
                        {"max_seconds", app::ToSeconds(limits.max_time_limit())},
                        {"max_jobs", limits.max_jobs()},
                        {"max_memory_bytes", limits.max_memory_bytes()}});
  return absl::OkStatus();
}

absl::Status WeakPoints(Session& session) {
  const Arguments& arguments = session.arguments();
  K2GA_RETURN_IF_ERROR(session.CheckOutputs());
  K2GA_ASSIGN_OR_RETURN(const SharedGraph read, session.ReadInput());
  const formats::ParsedGraph& graph = *read;
  K2GA_ASSIGN_OR_RETURN(v1::FindWeakPointsRequest request,
                        app::MakeWeakPointsRequest(graph, CountingSettings(session)));
  Tell(app::AssumptionsOf(request.weights(), graph, CountingSettings(session)));
  const app::Names names(read);
  constexpr uint64_t kShownToPeople = 20;
  const uint64_t shown = std::min<uint64_t>(INT32_MAX, arguments.top > 0 ? arguments.top
                                                       : arguments.json  ? INT32_MAX
                                                                         : kShownToPeople);
  // Those two list the first nodes and the first edges apart.
  if (arguments.outputs.empty() && !request.has_flow() &&
      request.objective() != v1::OBJECTIVE_INTACT)
    request.set_top(shown);
  K2GA_ASSIGN_OR_RETURN(const Client client, session.Connect());
  K2GA_ASSIGN_OR_RETURN(const v1::FindWeakPointsResponse found, client.FindWeakPoints(request));

  Json object = Overview(session, found.graph(), found.before());
  if (arguments.json) {
    object.update({{"weak_nodes", found.node_count()},
                   {"weak_edges", found.edge_count()},
                   {"weak_points", app::WeakPointsAsJson(found, names, shown)}});
  }
  PrintObject(session, object);
  if (!arguments.json)
    session.Print(
        DescribeWeakPoints(found, request.objective(), names, static_cast<int64_t>(shown)));
  absl::Status status;
  for (const std::string& output : arguments.outputs)
    status.Update(WriteFile(output, app::WeakPointsAsCsv(found, names)));
  return status;
}

}  // namespace

absl::Status Info(Session& session) {
  if (session.arguments().files.empty()) return ServerInfo(session);
  if (session.arguments().weak_points) return WeakPoints(session);
  if (session.arguments().solve.objective == "outbreak")
    return absl::InvalidArgumentError("info counts no outbreak; evaluate and solve do");
  K2GA_ASSIGN_OR_RETURN(const SharedGraph graph, session.ReadInput());
  K2GA_ASSIGN_OR_RETURN(const v1::EvaluateResponse counts, Count(session, *graph));
  PrintObject(session, Overview(session, counts.graph(), counts.after()));
  return absl::OkStatus();
}

absl::Status Evaluate(Session& session) {
  if (session.arguments().remove.empty() && session.arguments().order.empty() &&
      session.arguments().solve.probability.empty())
    return absl::InvalidArgumentError("--remove is required, or else --order");
  K2GA_ASSIGN_OR_RETURN(const SharedGraph graph, session.ReadInput());
  K2GA_ASSIGN_OR_RETURN(const v1::EvaluateResponse counts, Count(session, *graph));
  const auto removed = static_cast<int64_t>(counts.removed_count() + counts.removed_edge_count());
  K2GA_ASSIGN_OR_RETURN(const v1::Objective objective,
                        app::ParseObjective(CountingSettings(session)));
  const std::vector comparisons(counts.comparisons().begin(), counts.comparisons().end());
  if (!session.arguments().json) {
    session.Print(
        "Removing " +
        formats::Counted(removed, session.arguments().solve.remove_edges ? "edge" : "node") +
        (session.arguments().solve.remove_edges && graph->keeps_parallel && !graph->separate_links
             ? ", parallel links counted as one"
             : "") +
        ":\n");
    for (const app::Table& table :
         comparisons.empty() ? std::vector{app::ChangeTable(counts.before(), counts.after())}
                             : app::ComparisonTables(comparisons, objective, "this removal"))
      session.Print('\n' + app::AsText(table));
    if (counts.has_shedding()) PrintShedding(session, graph, counts.shedding());
    if (counts.has_curve()) session.Print('\n' + app::DescribeArea(counts.curve()) + '\n');
    return absl::OkStatus();
  }
  Json object = Overview(session, counts.graph(), counts.after());
  object["removed"] = removed;
  const Json value = ObjectiveIn(object, objective);
  object["objective"] = value;
  if (!comparisons.empty()) app::AddEstimate(comparisons[0].after().objective(), object);
  for (const v1::Comparison& comparison : comparisons)
    object["comparisons"].push_back(app::ComparisonAsJson(comparison));
  if (counts.has_shedding())
    object["shedding"] = app::SheddingAsJson(counts.shedding(), app::Names(graph));
  if (counts.has_curve()) app::AddCurve(counts.curve(), object);
  PrintObject(session, object);
  return absl::OkStatus();
}

}  // namespace k2ga::cli

#include "client/dashboard/api.h"

#include <google/protobuf/util/json_util.h>
#include <httplib.h>

#include <cmath>
#include <set>

#include "client/app/export.h"
#include "client/app/json.h"
#include "client/app/order.h"
#include "client/app/sweep.h"
#include "client/app/weak_points.h"
#include "client/cpp/objectives.h"
#include "client/dashboard/form.h"
#include "client/dashboard/launcher.h"
#include "common/status_macros.h"

namespace k2ga::dashboard {
namespace {

using httplib::Request;
using httplib::Response;

constexpr const char* kJson = "application/json";
// Nodes and edges together. Up to here the page counts components itself as the solve goes on.
constexpr uint64_t kMaxGraphSize = 2'000'000;

std::string ToJson(const google::protobuf::Message& message) {
  std::string json;
  const bool printed = google::protobuf::util::MessageToJsonString(message, &json).ok();
  return printed ? json : R"({"error":"a message of the server could not be shown"})";
}

std::string ErrorJson(const absl::Status& status) {
  return app::Dump({{"error", std::string(status.message())}});
}

// Adds the plot of an order to a message's JSON.
std::string WithPlot(std::string json, const v1::SolveResponse& update) {
  const v1::Solution& solution =
      update.has_result() ? update.result().solution() : update.solution();
  if (!solution.has_curve()) return json;
  const std::string plot = app::OrderAsSvg(solution, update.result().baselines());
  return json.insert(1, "\"plot\":" + app::Dump(plot) + ',');
}

// Labels need not differ, but GraphML's ids must.
Input InputOf(const v1::WatchSolveResponse& watched) {
  const v1::IndexedGraph& message = watched.graph();
  formats::ParsedGraph graph{.names = {message.labels().begin(), message.labels().end()}};
  if (std::set(graph.names.begin(), graph.names.end()).size() != message.node_count()) {
    graph.names.resize(message.node_count());
    for (size_t node = 0; node < graph.names.size(); ++node)
      graph.names[node] = std::to_string(node);
  }
  for (int i = 0; i < message.sources_size(); ++i) {
    graph.edges.push_back({message.sources(i), message.targets(i)});
  }
  const v1::Positions& positions = message.positions();
  for (int node = 0; node < positions.x_size(); ++node) {
    if (std::isnan(positions.x(node))) continue;
    const auto owner = static_cast<uint32_t>(node);
    graph.attributes[positions.geographic() ? "longitude" : "x"].push_back(
        {owner, formats::Spelled(positions.x(node))});
    graph.attributes[positions.geographic() ? "latitude" : "y"].push_back(
        {owner, formats::Spelled(positions.y(node))});
  }
  return {std::move(graph),
          {.gone_nodes = {watched.already_removed().begin(), watched.already_removed().end()},
           .sources = {watched.sources().begin(), watched.sources().end()},
           .weights = {watched.weights().begin(), watched.weights().end()}}};
}

// The plot holds every point so far, so a long sweep sends it with only some of them.
std::string LastPointAsJson(std::span<const app::SweepPoint> points, size_t total) {
  constexpr size_t kPlots = 100;
  app::Json line{{"solveId", points.back().message.solve_id()},
                 {"csv", app::ToCsvRow(points.back())}};
  if ((total - points.size()) % (1 + total / kPlots) == 0) line["svg"] = app::ToSvg(points);
  return app::Dump(line);
}

// What the page's scripts call.
class Api {
 public:
  Api(const Client& client, std::stop_token stop)
      : client_(client), launcher_(client, archive_), stop_(std::move(stop)) {}

  absl::Status List(const Request& /*request*/, Response& response) {
    K2GA_ASSIGN_OR_RETURN(const v1::ListSolvesResponse solves, client_.ListSolves());
    response.set_content(ToJson(solves), kJson);
    return absl::OkStatus();
  }

  absl::Status Start(const Request& form, Response& response) {
    K2GA_ASSIGN_OR_RETURN(formats::ParsedGraph graph, GraphOf(form));
    K2GA_ASSIGN_OR_RETURN(const app::SolveSettings settings, SettingsOf(form));
    K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request, app::MakeSolveRequest(graph, settings));
    const std::string summary = graph.Summary();
    K2GA_ASSIGN_OR_RETURN(const std::string id,
                          launcher_.Start(std::move(request), std::move(graph)));
    response.set_content(app::Dump({{"solveId", id}, {"read", summary}}), kJson);
    return absl::OkStatus();
  }

  absl::Status Stop(const Request& request, Response& response) {
    response.set_content("{}", kJson);
    return client_.StopSolve(request.get_param_value("id"));
  }

  absl::Status Watch(const Request& request, Response& response) {
    Stream(response, [this, id = request.get_param_value("id")](const Send& send,
                                                                const std::stop_token& gone) {
      const auto relay = [&](v1::WatchSolveResponse message) {
        AddNames(message);
        send(WithPlot(ToJson(message), message.update()));
      };
      return Follow(id, relay, gone);
    });
    return absl::OkStatus();
  }

  // What was read, then each point. It ends when the page leaves.
  absl::Status Sweep(const Request& form, Response& response) {
    K2GA_ASSIGN_OR_RETURN(const formats::ParsedGraph graph, GraphOf(form));
    K2GA_ASSIGN_OR_RETURN(const app::SolveSettings settings, SettingsOf(form));
    K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request, app::MakeRequest(graph, settings));
    K2GA_ASSIGN_OR_RETURN(std::set<double> budgets, app::ParseBudgets(settings.k, request));
    Stream(response, [this, request = std::move(request), budgets = std::move(budgets),
                      read = graph.Summary()](const Send& send, const std::stop_token& gone) {
      send(app::Dump(
          {{"read", read},
           {"budgets", budgets.size()},
           {"csv", app::SweepCsvHeader(request.has_remove_edges(), HasChances(request))}}));
      std::vector<app::SweepPoint> points;
      const auto relay = [&](app::SweepPoint point) {
        points.push_back(std::move(point));
        send(LastPointAsJson(points, budgets.size()));
      };
      // Only a write shows that the page has left.
      const auto probe = [&](const v1::SolveResponse& /*message*/) { send("{}"); };
      return app::RunSweep(client_, request, budgets, relay, probe, gone);
    });
    return absl::OkStatus();
  }

  absl::Status WeakPoints(const Request& form, Response& response) {
    constexpr size_t kListed = 200;
    K2GA_ASSIGN_OR_RETURN(const formats::ParsedGraph graph, GraphOf(form));
    K2GA_ASSIGN_OR_RETURN(const app::SolveSettings settings, SettingsOf(form));
    if (!settings.already_removed.name.empty() || !settings.already_removed_edges.name.empty())
      return absl::InvalidArgumentError(
          "weak points are those of the whole graph; leave out what is already gone");
    K2GA_ASSIGN_OR_RETURN(const auto request, app::MakeWeakPointsRequest(graph, settings));
    K2GA_ASSIGN_OR_RETURN(const auto found, client_.FindWeakPoints(request));
    response.set_content(app::Dump({{"read", graph.Summary()},
                                    {"title", app::Title(request.objective())},
                                    {"nodes", found.node_count()},
                                    {"edges", found.edge_count()},
                                    {"points", app::WeakPointsAsJson(found, graph, kListed)},
                                    {"csv", app::WeakPointsAsCsv(found, graph)}}),
                         kJson);
    return absl::OkStatus();
  }

  absl::Status Download(const Request& request, Response& response) {
    const std::string format = request.get_param_value("format");
    if (!std::set<std::string>{"csv", "txt", "graphml", "geojson", "components", "json", "svg"}
             .contains(format)) {
      return absl::InvalidArgumentError(
          "the format must be csv, txt, graphml, geojson, components, json or svg");
    }
    const std::string id = request.get_param_value("id");
    if (!archive_.Find(id))
      K2GA_RETURN_IF_ERROR(Follow(
          id, [](const auto& /*message*/) {}, stop_));
    const std::shared_ptr<const Archive::Entry> kept = archive_.Find(id);
    if (!kept) return absl::NotFoundError("this solve has no result");
    const v1::SolveResponse& last = kept->message.update();
    if (format == "svg" && !last.result().solution().has_curve())
      return absl::InvalidArgumentError("only an order has a plot");
    std::shared_ptr<const Input> input = launcher_.FindInput(id);
    if (!input && kept->message.has_graph())
      input = std::make_shared<const Input>(InputOf(kept->message));
    const std::string name = format == "components" ? "components.csv" : "critical-nodes." + format;
    K2GA_ASSIGN_OR_RETURN(const std::string text,
                          input ? app::Export(last, &input->graph, input->background, format)
                                : app::Export(last, nullptr, {}, format));
    response.set_header("Content-Disposition", "attachment; filename=\"" + name + "\"");
    response.set_content(text, "application/octet-stream");
    return absl::OkStatus();
  }

 private:
  using Send = std::function<void(const std::string&)>;

  // Answers with one JSON object a line, as `produce` sends them. Its token tells it when the page
  // has left or the dashboard closes.
  void Stream(Response& response,
              std::function<absl::Status(const Send&, const std::stop_token&)> produce) const {
    const auto provide = [this, produce = std::move(produce)](size_t /*offset*/,
                                                              httplib::DataSink& sink) {
      std::stop_source gone;
      const std::stop_callback on_close(stop_, [&] { gone.request_stop(); });
      const Send send = [&](const std::string& json) {
        if (!sink.write((json + '\n').data(), json.size() + 1)) gone.request_stop();
      };
      const absl::Status status = produce(send, gone.get_token());
      if (!status.ok()) send(ErrorJson(status));
      sink.done();
      return true;
    };
    response.set_chunked_content_provider("application/x-ndjson", provide);
  }

  // Watches a solve and archives its result, or replays that if it was seen before.
  absl::Status Follow(const std::string& id, const Client::WatchListener& listener,
                      const std::stop_token& stop) {
    if (const auto kept = archive_.Find(id); kept && kept->message.has_summary()) {
      listener(kept->message);
      return absl::OkStatus();
    }
    v1::WatchSolveRequest watch;
    watch.set_solve_id(id);
    watch.set_max_graph_size(kMaxGraphSize);
    v1::WatchSolveResponse whole;
    const auto hear = [&](const v1::WatchSolveResponse& message) {
      const v1::SolveResponse& update = message.update();
      if (message.has_summary()) whole = message;
      if (update.has_solution()) {
        v1::HistoryPoint& point = *whole.add_history();
        *point.mutable_elapsed() = update.elapsed();
        point.set_objective(update.solution().objective());
        if (update.solution().has_weighted_objective())
          point.set_weighted_objective(update.solution().weighted_objective());
        point.set_cost(update.solution().cost());
        if (update.solution().has_curve()) point.set_area(update.solution().curve().area());
      } else if (update.has_result()) {
        *whole.mutable_update() = update;
        archive_.Keep({whole});
      }
      listener(message);
    };
    return client_.Watch(watch, hear, stop);
  }

  // A very large graph went to the server without its names.
  void AddNames(v1::WatchSolveResponse& message) const {
    v1::SolveResponse& update = *message.mutable_update();
    const auto input = launcher_.FindInput(update.solve_id());
    if (!input || update.has_progress()) return;
    v1::Solution& solution = update.has_result() ? *update.mutable_result()->mutable_solution()
                                                 : *update.mutable_solution();
    const auto name = [&](v1::NodeList& list) {
      const std::vector<std::string> names = app::NamesOf(list, &input->graph);
      list.mutable_names()->Assign(names.begin(), names.end());
    };
    if (!solution.has_edges()) return name(*solution.mutable_nodes());
    name(*solution.mutable_edges()->mutable_sources());
    name(*solution.mutable_edges()->mutable_targets());
  }

  const Client& client_;
  Archive archive_;
  Launcher launcher_;
  std::stop_token stop_;
};

}  // namespace

void AddApi(httplib::Server& server, const Client& client, const std::stop_token& stop) {
  const auto api = std::make_shared<Api>(client, stop);
  const auto handler = [&api](absl::Status (Api::*method)(const Request&, Response&)) {
    return [api, method](const Request& request, Response& response) {
      const absl::Status status = (*api.*method)(request, response);
      if (status.ok()) return;
      response.status = absl::IsUnavailable(status) ? 502 : 400;
      response.set_content(ErrorJson(status), kJson);
    };
  };
  server.Get("/api/solves", handler(&Api::List));
  server.Get("/api/watch", handler(&Api::Watch));
  server.Get("/api/download", handler(&Api::Download));
  server.Post("/api/solve", handler(&Api::Start));
  server.Post("/api/sweep", handler(&Api::Sweep));
  server.Post("/api/stop", handler(&Api::Stop));
  server.Post("/api/weak-points", handler(&Api::WeakPoints));
}

}  // namespace k2ga::dashboard

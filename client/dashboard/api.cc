#include "client/dashboard/api.h"

#include <google/protobuf/util/json_util.h>
#include <httplib.h>

#include <set>

#include "client/app/export.h"
#include "client/app/json.h"
#include "client/app/lists.h"
#include "client/app/sweep.h"
#include "client/app/weak_points.h"
#include "client/cpp/objectives.h"
#include "client/dashboard/form.h"
#include "client/dashboard/launcher.h"
#include "client/dashboard/presenter.h"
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

  // NOLINTNEXTLINE(readability-convert-member-functions-to-static): every route is a method.
  absl::Status Preview(const Request& form, Response& response) {
    K2GA_ASSIGN_OR_RETURN(formats::ParsedGraph graph, GraphOf(form, {.objective = "supplied"}));
    response.set_content(app::Dump(PreviewOf(std::move(graph))), kJson);
    return absl::OkStatus();
  }

  absl::Status Start(const Request& form, Response& response) {
    K2GA_ASSIGN_OR_RETURN(const Submission given, SubmissionOf(form));
    K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request,
                          app::MakeSolveRequest(*given.graph, given.settings));
    auto inquiry = std::make_shared<const app::Inquiry>(
        app::MakeInquiry(request, given.graph, given.settings));
    K2GA_ASSIGN_OR_RETURN(const std::string id,
                          launcher_.Start(std::move(request), std::move(inquiry)));
    response.set_content(app::Dump({{"solveId", id}, {"read", given.graph->Summary()}}), kJson);
    return absl::OkStatus();
  }

  absl::Status Stop(const Request& request, Response& response) {
    response.set_content("{}", kJson);
    return client_.StopSolve(request.get_param_value("id"));
  }

  absl::Status Watch(const Request& request, Response& response) {
    Stream(response, [this, id = request.get_param_value("id")](const Send& send,
                                                                const std::stop_token& gone) {
      Presenter presenter(launcher_.FindInquiry(id));
      const auto relay = [&](const v1::WatchSolveResponse& message) {
        send(ToJson(message).insert(1, "\"shown\":" + app::Dump(presenter.Present(message)) + ','));
      };
      return Follow(id, relay, gone);
    });
    return absl::OkStatus();
  }

  // What was read, each point, and then the report. It ends when the page leaves.
  absl::Status Sweep(const Request& form, Response& response) {
    K2GA_ASSIGN_OR_RETURN(const Submission given, SubmissionOf(form));
    const auto& [graph, settings] = given;
    K2GA_ASSIGN_OR_RETURN(v1::SolveRequest request, app::MakeRequest(*graph, settings));
    K2GA_ASSIGN_OR_RETURN(std::set<double> budgets, app::ParseBudgets(settings.k, request));
    auto inquiry = std::make_shared<const app::Inquiry>(app::MakeInquiry(request, graph, settings));
    Stream(response, [this, request = std::move(request), budgets = std::move(budgets),
                      inquiry = std::move(inquiry)](const Send& send, const std::stop_token& gone) {
      send(app::Dump(
          {{"read", inquiry->graph()->Summary()},
           {"question", inquiry->question},
           {"assumptions", inquiry->assumptions},
           {"budgets", budgets.size()},
           {"csv", app::SweepCsvHeader(request.has_remove_edges(), HasChances(request))}}));
      std::vector<app::SweepPoint> points;
      const auto relay = [&](app::SweepPoint point) {
        Archive::Entry entry{.inquiry = inquiry};
        *entry.message.mutable_update() = point.message;
        archive_.Keep(std::move(entry));
        points.push_back(std::move(point));
        send(LastPointAsJson(points, budgets.size()));
      };
      // Only a write shows that the page has left.
      const auto probe = [&](const v1::SolveResponse& /*message*/) { send("{}"); };
      const absl::Status status = app::RunSweep(client_, request, budgets, relay, probe, gone);
      if (!points.empty() && !gone.stop_requested())
        send(app::Dump({{"report", app::Export(points, *inquiry, "html")}}));
      return status;
    });
    return absl::OkStatus();
  }

  absl::Status WeakPoints(const Request& form, Response& response) {
    constexpr size_t kListed = 200;
    K2GA_ASSIGN_OR_RETURN(const Submission given, SubmissionOf(form));
    const auto& [graph, settings] = given;
    if (!settings.already_removed.name.empty() || !settings.already_removed_edges.name.empty())
      return absl::InvalidArgumentError(
          "weak points are those of the whole graph; leave out what is already gone");
    K2GA_ASSIGN_OR_RETURN(const auto request, app::MakeWeakPointsRequest(*graph, settings));
    K2GA_ASSIGN_OR_RETURN(const auto found, client_.FindWeakPoints(request));
    const app::Names names(graph);
    app::Json points = app::WeakPointsAsJson(found, names, kListed);
    for (size_t i = 0; i < points.size(); ++i)
      points[i]["name"] = app::NameOf(found.points(static_cast<int>(i)), names);
    response.set_content(
        app::Dump({{"read", graph->Summary()},
                   {"supply", settings.own_supply ? settings.own_supply->description : ""},
                   {"title", app::Title(request.objective())},
                   {"nodes", found.node_count()},
                   {"edges", found.edge_count()},
                   {"points", std::move(points)},
                   {"csv", app::WeakPointsAsCsv(found, names)}}),
        kJson);
    return absl::OkStatus();
  }

  absl::Status Download(const Request& request, Response& response) {
    const std::string format = request.get_param_value("format");
    if (!std::set<std::string>{"csv", "txt", "graphml", "geojson", "components", "json", "svg",
                               "html"}
             .contains(format)) {
      return absl::InvalidArgumentError(
          "the format must be csv, txt, graphml, geojson, components, json, svg or html");
    }
    const std::string id = request.get_param_value("id");
    if (!archive_.Find(id))
      K2GA_RETURN_IF_ERROR(Follow(
          id, [](const auto& /*message*/) {}, stop_));
    const std::shared_ptr<const Archive::Entry> kept = archive_.Find(id);
    if (!kept) return absl::NotFoundError("this solve has no result");
    const std::string name = format == "components" ? "components.csv" : "critical-nodes." + format;
    const std::shared_ptr<const app::Inquiry> inquiry = launcher_.FindInquiry(id);
    K2GA_ASSIGN_OR_RETURN(
        const std::string text,
        app::Export(kept->message.update(), inquiry ? *inquiry : InquiryOf(kept->message), format));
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
  server.Post("/api/preview", handler(&Api::Preview));
  server.Post("/api/solve", handler(&Api::Start));
  server.Post("/api/sweep", handler(&Api::Sweep));
  server.Post("/api/stop", handler(&Api::Stop));
  server.Post("/api/weak-points", handler(&Api::WeakPoints));
}

}  // namespace k2ga::dashboard

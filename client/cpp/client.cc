#include "client/cpp/client.h"

#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>
#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/generic/generic_stub.h>

#include <future>
#include <mutex>

#include "client/cpp/connection.h"
#include "client/cpp/objectives.h"
#include "client/cpp/resume.h"
#include "client/cpp/watchdog.h"
#include "common/status_macros.h"
#include "k2ga/v1/service.grpc.pb.h"

namespace k2ga {
namespace {

using Stub = v1::CriticalNodeService::Stub;

// For calls that do no real work.
constexpr std::chrono::seconds kQuickCall(10);
constexpr std::chrono::milliseconds kConnectWait(300);

// A server sends progress twice a second. `bytes` may be on their way, over a slow link.
std::chrono::milliseconds SilenceAllowed(size_t bytes) {
  constexpr std::chrono::seconds kLeast(5);
  constexpr size_t kBytesPerMillisecond = 100;
  return kLeast + std::chrono::milliseconds(bytes / kBytesPerMillisecond);
}

absl::Status TooOld(const char* features = "weights, sources and edge removal") {
  return absl::FailedPreconditionError(
      absl::StrCat("the server is too old for ", features, ", and would ignore them"));
}

// An older server ignores the fields that it does not know.
absl::Status CheckDirectionAndFlow(const auto& request, uint32_t revision) {
  if (revision >= 6 || !(request.graph().directed() || request.has_flow())) return absl::OkStatus();
  return TooOld(request.has_flow() ? "capacities" : "direction");
}

// It may instead refuse what it does not know.
absl::Status Blame(const auto& request, const absl::Status& failure) {
  if (!absl::EndsWith(failure.message(), "a known objective") &&
      !absl::StartsWith(failure.message(), "objective is set; it must be unset without an order"))
    return failure;
  const absl::Status old = CheckDirectionAndFlow(request, 0);
  return old.ok() ? failure : old;
}

absl::Status CheckRevision(const v1::SolveRequest& request, uint32_t revision) {
  K2GA_RETURN_IF_ERROR(CheckDirectionAndFlow(request, revision));
  if (revision == 0 &&
      (request.has_weights() || request.has_remove_edges() || request.has_already_removed_edges()))
    return TooOld();
  if (revision < 3 && request.stop().has_target_percent()) return TooOld("targets in percent");
  if (revision < 4 && HasChances(request)) return TooOld("probabilities");
  if (revision < 5 && request.alternatives() > 0) return TooOld("alternatives");
  return absl::OkStatus();
}

absl::Status TooLarge(size_t bytes, const char* whose, uint64_t limit, const char* remedy) {
  return absl::ResourceExhaustedError(
      absl::StrCat("the request takes ", bytes, " bytes; ", whose, " limit is ", limit, remedy));
}

}  // namespace

absl::StatusOr<Client> Client::Create(const ClientOptions& options) {
  K2GA_ASSIGN_OR_RETURN(std::shared_ptr<Connection> connection, Connection::Open(options));
  return Client(std::move(connection));
}

template <typename Response, typename Method, typename Request>
absl::StatusOr<Response> Client::Call(Method method, const Request& request, bool quick,
                                      const std::string& solve_id) const {
  grpc::ClientContext context;
  connection_->Prepare(context, solve_id);
  if (quick) context.set_deadline(std::chrono::system_clock::now() + kQuickCall);
  Response response;
  Stub stub(connection_->channel());
  K2GA_RETURN_IF_ERROR(connection_->ToStatus((stub.*method)(&context, request, &response)));
  return response;
}

absl::Status Client::CheckSize(size_t bytes) const {
  if (bytes > INT32_MAX)
    return TooLarge(bytes, "protobuf's", INT32_MAX, ", so the graph is too large to send");
  // A server has to take in a request before it can refuse it.
  constexpr size_t kWorthAsking = 16 << 20;
  if (bytes < kWorthAsking) return absl::OkStatus();
  const absl::StatusOr<v1::GetServerInfoResponse> info = GetServerInfo();
  if (!info.ok() || bytes <= info->limits().max_message_bytes()) return absl::OkStatus();
  return TooLarge(bytes, "the server's", info->limits().max_message_bytes(),
                  " (--max-message-size)");
}

absl::StatusOr<v1::SolveResponse> Client::Solve(v1::SolveRequest request,
                                                const SolveListener& listener,
                                                const std::stop_token& stop) const {
  K2GA_RETURN_IF_ERROR(CheckSize(request.ByteSizeLong()));
  const auto attempt = [&](const v1::SolveRequest& next, const SolveListener& on_message) {
    return SolveOnce(next, on_message, stop);
  };
  return SolveResuming(std::move(request), attempt, listener, connection_->options().patience,
                       stop);
}

absl::Status Client::SolveOnce(const v1::SolveRequest& request, const SolveListener& listener,
                               const std::stop_token& stop) const {
  size_t in_transit = request.ByteSizeLong();
  // Resuming adds a start.
  if (in_transit > INT32_MAX) return CheckSize(in_transit);
  grpc::ClientContext context;
  connection_->Prepare(context);
  std::mutex mutex;
  std::string solve_id;
  // StopSolve brings the whole result. Cancelling is what is left when that cannot be called.
  const std::stop_callback on_stop(stop, [&] {
    std::string id;
    if (const std::scoped_lock lock(mutex); !solve_id.empty()) id = solve_id;
    if (id.empty() || !StopSolve(id).ok()) context.TryCancel();
  });
  // A caller with no patience has no other server to go to, so it waits for this one.
  Watchdog watchdog([&] {
    if (connection_->options().patience.count() > 0) context.TryCancel();
  });
  const std::shared_ptr<grpc::Channel> channel = connection_->channel();
  // A call on a channel that has failed returns at once, without driving the next TCP connection.
  channel->WaitForConnected(std::chrono::system_clock::now() + kConnectWait);
  watchdog.Allow(SilenceAllowed(in_transit));
  Stub stub(channel);
  const auto reader = stub.Solve(&context, request);
  for (v1::SolveResponse message; reader->Read(&message);) {
    watchdog.Pause();
    if (const absl::Status known = CheckRevision(request, message.api_revision()); !known.ok()) {
      context.TryCancel();
      reader->Finish();
      return known;
    }
    if (const std::scoped_lock lock(mutex); solve_id.empty()) solve_id = message.solve_id();
    listener(message);
    if (message.has_solution()) in_transit = message.ByteSizeLong();
    watchdog.Allow(SilenceAllowed(in_transit));
  }
  const grpc::Status status = reader->Finish();
  if (request.has_fewest_nodes_target_percent() &&
      status.error_message().starts_with("no goal is set"))
    return TooOld("targets in percent");
  if (request.objective() == v1::OBJECTIVE_OUTBREAK &&
      status.error_message().ends_with("a known objective"))
    return TooOld("outbreaks");
  if (!watchdog.fired() || status.error_code() != grpc::CANCELLED)
    return Blame(request, connection_->ToStatus(status));
  connection_->Reconnect();
  return connection_->ToStatus({grpc::UNAVAILABLE, "it has gone silent"});
}

absl::StatusOr<v1::PredictCandidatesResponse> Client::Predict(
    const v1::PredictCandidatesRequest& request) const {
  K2GA_RETURN_IF_ERROR(CheckSize(request.ByteSizeLong()));
  // Every server refuses that, or would ignore it.
  if (request.graph().directed())
    return absl::InvalidArgumentError("the model knows nothing of direction; leave out --directed");
  return Call<v1::PredictCandidatesResponse>(&Stub::PredictCandidates, request, /*quick=*/false);
}

absl::StatusOr<v1::EvaluateResponse> Client::Evaluate(const v1::EvaluateRequest& request) const {
  K2GA_RETURN_IF_ERROR(CheckSize(request.ByteSizeLong()));
  auto response = Call<v1::EvaluateResponse>(&Stub::Evaluate, request, /*quick=*/false);
  if (!response.ok()) return Blame(request, response.status());
  K2GA_RETURN_IF_ERROR(CheckDirectionAndFlow(request, response->api_revision()));
  const bool recent = request.has_weights() || request.has_sources() || request.has_removed_edges();
  if (recent && response->api_revision() == 0) return TooOld();
  if (response->api_revision() < 2 && (request.has_order() || request.distance() > 0))
    return TooOld("orders and distances");
  if (response->api_revision() < 3 &&
      (request.has_already_removed() || request.has_already_removed_edges()))
    return TooOld("what is already removed in an evaluation");
  if (response->api_revision() < 4 &&
      request.probabilities_size() + request.edge_probabilities_size() > 0)
    return TooOld("probabilities");
  return response;
}

absl::StatusOr<v1::FindWeakPointsResponse> Client::FindWeakPoints(
    const v1::FindWeakPointsRequest& request) const {
  K2GA_RETURN_IF_ERROR(CheckSize(request.ByteSizeLong()));
  auto response = Call<v1::FindWeakPointsResponse>(&Stub::FindWeakPoints, request, /*quick=*/false);
  if (!response.ok()) return Blame(request, response.status());
  K2GA_RETURN_IF_ERROR(CheckDirectionAndFlow(request, response->api_revision()));
  return response;
}

absl::StatusOr<v1::GetServerInfoResponse> Client::GetServerInfo() const {
  return Call<v1::GetServerInfoResponse>(&Stub::GetServerInfo, v1::GetServerInfoRequest(),
                                         /*quick=*/true);
}

absl::StatusOr<v1::ListSolvesResponse> Client::ListSolves() const {
  return Call<v1::ListSolvesResponse>(&Stub::ListSolves, v1::ListSolvesRequest(), /*quick=*/true);
}

absl::Status Client::StopSolve(const std::string& solve_id) const {
  v1::StopSolveRequest request;
  request.set_solve_id(solve_id);
  return Call<v1::StopSolveResponse>(&Stub::StopSolve, request, /*quick=*/true, solve_id).status();
}

absl::Status Client::CheckHealth() const {
  // These have the wire format of grpc.health.v1's messages, whose headers gRPC does not install.
  using google::protobuf::Int32Value;
  using google::protobuf::StringValue;
  constexpr int kServing = 1;
  const StringValue service;
  Int32Value state;
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + kQuickCall);
  const auto outcome = std::make_shared<std::promise<grpc::Status>>();
  grpc::TemplatedGenericStub<StringValue, Int32Value> stub(connection_->channel());
  stub.UnaryCall(&context, "/grpc.health.v1.Health/Check", {}, &service, &state,
                 [outcome](const grpc::Status& status) { outcome->set_value(status); });
  K2GA_RETURN_IF_ERROR(connection_->ToStatus(outcome->get_future().get()));
  return state.value() == kServing ? absl::OkStatus()
                                   : absl::UnavailableError("the server is not serving");
}

absl::Status Client::Watch(const v1::WatchSolveRequest& request, const WatchListener& listener,
                           const std::stop_token& stop) const {
  grpc::ClientContext context;
  connection_->Prepare(context, request.solve_id());
  const std::stop_callback on_stop(stop, [&] { context.TryCancel(); });
  Stub stub(connection_->channel());
  const auto reader = stub.WatchSolve(&context, request);
  for (v1::WatchSolveResponse message; reader->Read(&message);) listener(message);
  return connection_->ToStatus(reader->Finish());
}

}  // namespace k2ga

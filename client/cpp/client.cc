#include "client/cpp/client.h"

#include <google/protobuf/wrappers.pb.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>

#include <algorithm>
#include <future>
#include <mutex>

#include "client/cpp/resume.h"
#include "common/files.h"
#include "common/status_macros.h"
#include "k2ga/v1/service.grpc.pb.h"

namespace k2ga {
namespace {

using Stub = v1::CriticalNodeService::Stub;

// For calls that do no real work.
constexpr std::chrono::seconds kQuickCall(10);
constexpr std::chrono::milliseconds kConnectWait(300);

bool IsThisMachine(const std::string& address) {
  const std::string host = address.substr(0, address.rfind(':'));
  const bool loopback_ip =
      host.starts_with("127.") && host.find_first_not_of("0123456789.") == std::string::npos;
  return address.starts_with("unix:") || loopback_ip || host == "localhost" || host == "[::1]";
}

absl::StatusOr<std::shared_ptr<grpc::ChannelCredentials>> ReadCredentials(
    const ClientOptions& options) {
  if (options.cert_file.empty() != options.key_file.empty()) {
    return absl::InvalidArgumentError("a client certificate and its key go together");
  }
  if (options.tls || !options.ca_file.empty() || !options.cert_file.empty()) {
    grpc::SslCredentialsOptions tls;
    for (const auto& [file, pem] : {std::pair(options.ca_file, &tls.pem_root_certs),
                                    std::pair(options.cert_file, &tls.pem_cert_chain),
                                    std::pair(options.key_file, &tls.pem_private_key)}) {
      if (file.empty()) continue;
      K2GA_ASSIGN_OR_RETURN(*pem, ReadFile(file));
    }
    return grpc::SslCredentials(tls);
  }
  if (!options.token.empty() && !IsThisMachine(options.address)) {
    return absl::InvalidArgumentError("a token goes to another machine only over TLS (--tls)");
  }
  return grpc::InsecureChannelCredentials();
}

}  // namespace

struct Client::Connection {
  void Prepare(grpc::ClientContext& context, const std::string& solve_id = "") const {
    if (!options.token.empty()) context.AddMetadata("authorization", "Bearer " + options.token);
    // What follows the dot tells a proxy which replica runs the solve.
    const size_t dot = solve_id.find('.');
    if (dot != std::string::npos && IsHeaderText(solve_id)) {
      context.AddMetadata("k2ga-replica", solve_id.substr(dot + 1));
    }
  }

  [[nodiscard]] static bool IsHeaderText(const std::string& text) {
    return std::ranges::all_of(text, [](char c) { return c > ' ' && c <= '~'; });
  }

  [[nodiscard]] absl::Status ToStatus(const grpc::Status& status) const {
    std::string message = status.error_message();
    if (status.error_code() == grpc::UNAVAILABLE) {
      message = "the server at " + options.address + " is unavailable: " + message;
    } else if (message.starts_with("Received message larger")) {
      message += "; see the server's --max-message-size";
    }
    return {static_cast<absl::StatusCode>(status.error_code()), message};
  }

  template <typename Request, typename Response>
  absl::StatusOr<Response> Call(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&,
                                                             Response*),
                                const Request& request, bool quick,
                                const std::string& solve_id = "") const {
    grpc::ClientContext context;
    Prepare(context, solve_id);
    if (quick) context.set_deadline(std::chrono::system_clock::now() + kQuickCall);
    Response response;
    K2GA_RETURN_IF_ERROR(ToStatus((stub.get()->*method)(&context, request, &response)));
    return response;
  }

  ClientOptions options;
  std::shared_ptr<grpc::Channel> channel;
  std::unique_ptr<Stub> stub;
};

absl::StatusOr<Client> Client::Create(const ClientOptions& options) {
  if (!Connection::IsHeaderText(options.token)) {
    return absl::InvalidArgumentError("the token must be one word of ASCII characters");
  }
  K2GA_ASSIGN_OR_RETURN(const auto credentials, ReadCredentials(options));
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  // A lost server is looked for often.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  // Pings find a server whose machine vanished.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 10'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  if (IsThisMachine(options.address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  const auto channel = grpc::CreateCustomChannel(options.address, credentials, arguments);
  return Client(std::make_shared<const Connection>(
      Connection{options, channel, v1::CriticalNodeService::NewStub(channel)}));
}

absl::StatusOr<v1::SolveResponse> Client::Solve(v1::SolveRequest request,
                                                const SolveListener& listener,
                                                const std::stop_token& stop) const {
  const auto attempt = [&](const v1::SolveRequest& next, const SolveListener& on_message) {
    return SolveOnce(next, on_message, stop);
  };
  return SolveResuming(std::move(request), attempt, listener, connection_->options.patience, stop);
}

absl::Status Client::SolveOnce(const v1::SolveRequest& request, const SolveListener& listener,
                               const std::stop_token& stop) const {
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
  // A call on a channel that has failed returns at once, without driving the next TCP connection.
  connection_->channel->WaitForConnected(std::chrono::system_clock::now() + kConnectWait);
  const auto reader = connection_->stub->Solve(&context, request);
  for (v1::SolveResponse message; reader->Read(&message);) {
    if (const std::scoped_lock lock(mutex); solve_id.empty()) solve_id = message.solve_id();
    listener(message);
  }
  return connection_->ToStatus(reader->Finish());
}

absl::StatusOr<v1::PredictCandidatesResponse> Client::Predict(
    const v1::PredictCandidatesRequest& request) const {
  return connection_->Call(&Stub::PredictCandidates, request, /*quick=*/false);
}

absl::StatusOr<v1::EvaluateResponse> Client::Evaluate(const v1::EvaluateRequest& request) const {
  return connection_->Call(&Stub::Evaluate, request, /*quick=*/false);
}

absl::StatusOr<v1::GetServerInfoResponse> Client::GetServerInfo() const {
  return connection_->Call(&Stub::GetServerInfo, {}, /*quick=*/true);
}

absl::StatusOr<v1::ListSolvesResponse> Client::ListSolves() const {
  return connection_->Call(&Stub::ListSolves, {}, /*quick=*/true);
}

absl::Status Client::StopSolve(const std::string& solve_id) const {
  v1::StopSolveRequest request;
  request.set_solve_id(solve_id);
  return connection_->Call(&Stub::StopSolve, request, /*quick=*/true, solve_id).status();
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
  grpc::TemplatedGenericStub<StringValue, Int32Value> stub(connection_->channel);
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
  const auto reader = connection_->stub->WatchSolve(&context, request);
  for (v1::WatchSolveResponse message; reader->Read(&message);) listener(message);
  return connection_->ToStatus(reader->Finish());
}

}  // namespace k2ga

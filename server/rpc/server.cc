#include "server/rpc/server.h"

#include <absl/strings/escaping.h>
#include <absl/strings/str_cat.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "common/files.h"
#include "common/status_macros.h"
#include "server/rpc/service.h"
#include "server/runtime/log.h"

namespace k2ga {
namespace {

using Credentials = std::shared_ptr<grpc::ServerCredentials>;

absl::StatusOr<Credentials> ReadCredentials(const ServerOptions& options) {
  if (options.tls_cert.empty()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions tls;
  auto& pair = tls.pem_key_cert_pairs.emplace_back();
  K2GA_ASSIGN_OR_RETURN(pair.cert_chain, ReadFile(options.tls_cert));
  K2GA_ASSIGN_OR_RETURN(pair.private_key, ReadFile(options.tls_key));
  if (!options.tls_client_ca.empty()) {
    K2GA_ASSIGN_OR_RETURN(tls.pem_root_certs, ReadFile(options.tls_client_ca));
    tls.client_certificate_request = GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
  }
  return grpc::SslServerCredentials(tls);
}

std::string WithPort(const std::string& address, int port) {
  if (address.starts_with("unix")) return address;
  return absl::StrCat(address.substr(0, address.rfind(':')), ":", port);
}

struct Listener {
  std::unique_ptr<grpc::Server> server;
  std::string address;

  void SetServing(bool serving) const {
    if (!server) return;
    server->GetHealthCheckService()->SetServingStatus("k2ga.v1.CriticalNodeService", serving);
    server->GetHealthCheckService()->SetServingStatus(serving);
  }
};

// Health and reflection, and `service` if there is one.
absl::StatusOr<Listener> Listen(const char* flag, const std::string& address,
                                const Credentials& credentials, grpc::Service* service,
                                int64_t max_message_bytes) {
  constexpr int kKeepaliveMs = 30'000;
  constexpr int kMinClientPingMs = 500;
  grpc::ServerBuilder builder;
  int port = 0;
  builder.AddListeningPort(address, credentials, &port);
  if (service != nullptr) builder.RegisterService(service);
  builder.SetMaxReceiveMessageSize(static_cast<int>(max_message_bytes));
  // gRPC checks that limit only once it holds the whole message, so its buffers need a bound too.
  constexpr int64_t kSpareBytes = 32 << 20;
  constexpr int64_t kRequestsAtOnce = 8;
  builder.SetResourceQuota(
      grpc::ResourceQuota().Resize(kSpareBytes + kRequestsAtOnce * max_message_bytes));
  // It would unpack without any. ParseRequest does that instead.
  builder.AddChannelArgument(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0);
  // Otherwise a second server on the same port would silently take half the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  // Pings find callers that vanished without closing, so that their solves are cancelled.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMs);
  // And a proxy's pings find a replica that vanished.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                             kMinClientPingMs);
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (!server || port == 0) {
    return absl::UnavailableError(absl::StrCat(
        "cannot listen on ", address, " (", flag,
        "): the address is taken or not this machine's, or the TLS files are not a PEM pair"));
  }
  return Listener{std::move(server), WithPort(address, port)};
}

void TerminateWhenStdinCloses() {
  std::thread([] {
    for (char byte = 0; read(STDIN_FILENO, &byte, 1) > 0;) {
    }
    kill(getpid(), SIGTERM);
  }).detach();
}

void Drain(Dispatcher& dispatcher, const Listener& main, const Listener& health,
           Seconds grace_period) {
  Log(LogLevel::kInfo, "draining", {{"jobs", int64_t{dispatcher.jobs()}}});
  const auto deadline = std::chrono::system_clock::now() +
                        std::chrono::duration_cast<std::chrono::milliseconds>(grace_period);
  main.SetServing(false);
  health.SetServing(false);
  dispatcher.Drain();
  // The port stays open meanwhile, so that probes hear NOT_SERVING.
  while (dispatcher.jobs() > 0 && std::chrono::system_clock::now() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  main.server->Shutdown(deadline);
  if (health.server) health.server->Shutdown(std::chrono::system_clock::now());
  Log(LogLevel::kInfo, "stopped");
}

}  // namespace

absl::Status Serve(const ServerOptions& options) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);

  Authenticator auth;
  if (!options.token_file.empty()) {
    K2GA_ASSIGN_OR_RETURN(auth, Authenticator::FromFile(options.token_file));
  }
  K2GA_ASSIGN_OR_RETURN(const Credentials credentials, ReadCredentials(options));
  K2GA_ASSIGN_OR_RETURN(const Engine* const engine, ChooseEngine(options.engine));
  K2GA_ASSIGN_OR_RETURN(auto device, Device::Open(*engine, options.device, options.max_inferences));
  ModelStore models(options.model_store, std::move(device));
  K2GA_RETURN_IF_ERROR(models.Refresh());
  // Once a model has loaded, Refresh cannot fail.
  const Ticker poller(options.model_poll, [&] { models.Refresh().IgnoreError(); });

  Metrics metrics;
  Dispatcher dispatcher(options.dispatcher, models, metrics);
  const std::shared_ptr<grpc::Service> service = MakeService(dispatcher, auth, metrics);
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  K2GA_ASSIGN_OR_RETURN(const Listener main,
                        Listen("--listen", options.listen, credentials, service.get(),
                               options.dispatcher.limits.max_message_bytes));
  Listener health;
  if (!options.health_listen.empty()) {
    constexpr int64_t kProbeBytes = 4096;
    K2GA_ASSIGN_OR_RETURN(health, Listen("--health-listen", options.health_listen,
                                         grpc::InsecureServerCredentials(), nullptr, kProbeBytes));
  }
  std::string metrics_address;
  if (!options.metrics_listen.empty()) {
    int port = 0;
    K2GA_RETURN_IF_ERROR(metrics.Listen(options.metrics_listen, port));
    metrics_address = WithPort(options.metrics_listen, port);
  }
  main.SetServing(true);
  health.SetServing(true);
  Log(LogLevel::kInfo, "listening",
      {{"address", main.address}, {"workers", int64_t{options.dispatcher.workers}}});
  std::cout << R"({"listen":")" << absl::Utf8SafeCEscape(main.address) << R"(","health":")"
            << health.address << R"(","metrics":")" << metrics_address << "\"}" << std::endl;

  if (options.until_stdin_closes) TerminateWhenStdinCloses();
  int received = 0;
  sigwait(&signals, &received);
  Drain(dispatcher, main, health, options.grace_period);
  metrics.StopListening();
  return absl::OkStatus();
}

}  // namespace k2ga

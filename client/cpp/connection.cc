#include "client/cpp/connection.h"

#include <grpcpp/create_channel.h>

#include <algorithm>

#include "common/files.h"
#include "common/status_macros.h"

namespace k2ga {
namespace {

bool IsHeaderText(const std::string& text) {
  return std::ranges::all_of(text, [](char c) { return c > ' ' && c <= '~'; });
}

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

absl::StatusOr<std::shared_ptr<Client::Connection>> Client::Connection::Open(
    const ClientOptions& options) {
  if (!IsHeaderText(options.token))
    return absl::InvalidArgumentError("the token must be one word of ASCII characters");
  K2GA_ASSIGN_OR_RETURN(const auto credentials, ReadCredentials(options));
  return std::make_shared<Connection>(options, credentials);
}

Client::Connection::Connection(ClientOptions options,
                               std::shared_ptr<grpc::ChannelCredentials> credentials)
    : options_(std::move(options)),
      credentials_(std::move(credentials)),
      channel_(grpc::CreateCustomChannel(options_.address, credentials_, Arguments())) {}

grpc::ChannelArguments Client::Connection::Arguments() const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  // A lost server is looked for often.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  // Pings find a vanished server during the calls that send no progress.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 10'000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  if (IsThisMachine(options_.address)) arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  return arguments;
}

void Client::Connection::Reconnect() {
  grpc::ChannelArguments arguments = Arguments();
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // Despite its name, how long one of the name's addresses may take before the next is tried.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 2000);
  const std::scoped_lock lock(mutex_);
  channel_ = grpc::CreateCustomChannel(options_.address, credentials_, arguments);
}

void Client::Connection::Prepare(grpc::ClientContext& context, const std::string& solve_id) const {
  if (!options_.token.empty()) context.AddMetadata("authorization", "Bearer " + options_.token);
  // What follows the dot tells a proxy which replica runs the solve.
  const size_t dot = solve_id.find('.');
  if (dot != std::string::npos && IsHeaderText(solve_id))
    context.AddMetadata("k2ga-replica", solve_id.substr(dot + 1));
}

absl::Status Client::Connection::ToStatus(const grpc::Status& status) const {
  std::string message = status.error_message();
  if (status.error_code() == grpc::UNAVAILABLE) {
    message = "the server at " + options_.address + " is unavailable: " + message;
  } else if (message.starts_with("Received message larger")) {
    message += "; see the server's --max-message-size";
  }
  return {static_cast<absl::StatusCode>(status.error_code()), message};
}

std::shared_ptr<grpc::Channel> Client::Connection::channel() const {
  const std::scoped_lock lock(mutex_);
  return channel_;
}

}  // namespace k2ga

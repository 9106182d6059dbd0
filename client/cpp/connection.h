#pragma once

#include <grpcpp/channel.h>
#include <grpcpp/client_context.h>
#include <grpcpp/security/credentials.h>

#include <mutex>

#include "client/cpp/client.h"

namespace k2ga {

// The channel and credentials that the copies of one Client share. Thread-safe.
class Client::Connection {
 public:
  [[nodiscard]] static absl::StatusOr<std::shared_ptr<Connection>> Open(
      const ClientOptions& options);

  Connection(ClientOptions options, std::shared_ptr<grpc::ChannelCredentials> credentials);

  // Leaves a server that has gone silent. Calls under way keep the old channel.
  void Reconnect();

  // Adds the token, and what routes a call about `solve_id`.
  void Prepare(grpc::ClientContext& context, const std::string& solve_id = "") const;
  [[nodiscard]] absl::Status ToStatus(const grpc::Status& status) const;

  [[nodiscard]] std::shared_ptr<grpc::Channel> channel() const;
  [[nodiscard]] const ClientOptions& options() const { return options_; }

 private:
  [[nodiscard]] grpc::ChannelArguments Arguments() const;

  const ClientOptions options_;
  const std::shared_ptr<grpc::ChannelCredentials> credentials_;
  mutable std::mutex mutex_;
  std::shared_ptr<grpc::Channel> channel_;
};

}  // namespace k2ga

#pragma once

#include <absl/status/statusor.h>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "k2ga/v1/service.pb.h"

namespace k2ga {

struct ClientOptions {
  // HOST:PORT or unix:PATH.
  std::string address;
  // TLS is on if `tls` is set or any of the PEM files is given. Without a CA file the system's
  // roots are trusted.
  bool tls = false;
  std::string ca_file;
  std::string cert_file;
  std::string key_file;
  // Sent as a bearer token. Without TLS, only to this machine.
  std::string token;
  // How long a solve looks for a server after it has lost one, or before it first finds one.
  std::chrono::milliseconds patience{5000};
};

// A connection to a k2ga server or a proxy in front of several. Cheap to copy, and thread-safe.
// Calls block, and errors carry the server's code and message.
class Client {
 public:
  using SolveListener = std::function<void(const v1::SolveResponse&)>;
  using WatchListener = std::function<void(const v1::WatchSolveResponse&)>;

  // Fails only on bad options: the first call connects.
  [[nodiscard]] static absl::StatusOr<Client> Create(const ClientOptions& options);

  // Passes each strictly better solution and each progress message to `listener`, and returns the
  // message with the result.
  //
  // If the server drains, dies or goes silent, the solve resumes from its last answer for the time
  // that remains, under a new id. If none can be reached, the last answer is the result, with a
  // note. Any other error is returned, and LastAnswerOf takes the best so far from it. A request
  // to `stop` ends the solve with its best answer; it is CANCELLED if there is none yet.
  [[nodiscard]] absl::StatusOr<v1::SolveResponse> Solve(v1::SolveRequest request,
                                                        const SolveListener& listener = nullptr,
                                                        const std::stop_token& stop = {}) const;

  [[nodiscard]] absl::StatusOr<v1::PredictCandidatesResponse> Predict(
      const v1::PredictCandidatesRequest& request) const;
  [[nodiscard]] absl::StatusOr<v1::EvaluateResponse> Evaluate(
      const v1::EvaluateRequest& request) const;
  [[nodiscard]] absl::StatusOr<v1::FindWeakPointsResponse> FindWeakPoints(
      const v1::FindWeakPointsRequest& request) const;
  [[nodiscard]] absl::StatusOr<v1::GetServerInfoResponse> GetServerInfo() const;
  [[nodiscard]] absl::StatusOr<v1::ListSolvesResponse> ListSolves() const;
  [[nodiscard]] absl::Status StopSolve(const std::string& solve_id) const;
  // gRPC's standard health check, which needs no token. UNAVAILABLE unless the server is serving.
  [[nodiscard]] absl::Status CheckHealth() const;

  // Passes every message to `listener`. A request to `stop` ends the watch and not the solve.
  [[nodiscard]] absl::Status Watch(const v1::WatchSolveRequest& request,
                                   const WatchListener& listener,
                                   const std::stop_token& stop = {}) const;

 private:
  class Connection;

  explicit Client(std::shared_ptr<Connection> connection) : connection_(std::move(connection)) {}

  template <typename Response, typename Method, typename Request>
  [[nodiscard]] absl::StatusOr<Response> Call(Method method, const Request& request, bool quick,
                                              const std::string& solve_id = "") const;
  // Whether a request of this size can be sent.
  [[nodiscard]] absl::Status CheckSize(size_t bytes) const;

  // One Solve call, with every message passed on.
  [[nodiscard]] absl::Status SolveOnce(const v1::SolveRequest& request,
                                       const SolveListener& listener,
                                       const std::stop_token& stop) const;

  std::shared_ptr<Connection> connection_;
};

// The best answer that a Client::Solve had when it failed, as a result with STOP_REASON_FAILED.
[[nodiscard]] std::optional<v1::SolveResponse> LastAnswerOf(const absl::Status& failure);

}  // namespace k2ga

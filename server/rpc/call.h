#pragma once

#include <grpcpp/support/status.h>

#include "server/rpc/metrics.h"

namespace k2ga {

// One call, from its arrival to its status. The only place where a status becomes gRPC's.
class Call {
 public:
  Call(const char* method, Metrics& metrics) : method_(method), metrics_(&metrics) {}

  [[nodiscard]] grpc::Status End(const absl::Status& status) const {
    metrics_->RecordCall(method_, status.code(), Clock::now() - arrival_);
    return {static_cast<grpc::StatusCode>(status.code()), std::string(status.message())};
  }

 private:
  const char* method_;
  Metrics* metrics_;
  Clock::time_point arrival_ = Clock::now();
};

}  // namespace k2ga

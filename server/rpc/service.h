#pragma once

#include <memory>

#include "server/rpc/auth.h"
#include "server/rpc/dispatcher.h"

namespace grpc {
class Service;
}  // namespace grpc

namespace k2ga {

// k2ga.v1.CriticalNodeService on gRPC's callback API. The arguments must outlive it.
[[nodiscard]] std::shared_ptr<grpc::Service> MakeService(Dispatcher& dispatcher,
                                                         const Authenticator& auth,
                                                         Metrics& metrics);

}  // namespace k2ga

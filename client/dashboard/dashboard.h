#pragma once

#include "client/cpp/client.h"

namespace k2ga::dashboard {

// Serves the page on 127.0.0.1 until `stop`, and tells `on_ready` its address. Requests that name
// another host, or come from another origin, are refused.
[[nodiscard]] absl::Status Serve(const Client& client, int port,
                                 const std::function<void(const std::string&)>& on_ready,
                                 const std::stop_token& stop);

}  // namespace k2ga::dashboard

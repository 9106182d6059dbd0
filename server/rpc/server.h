#pragma once

#include <absl/status/status.h>

#include <string>

#include "server/rpc/dispatcher.h"

namespace k2ga {

// Each field has a flag: see main.cc for their meaning.
struct ServerOptions {
  std::string listen = "127.0.0.1:50051";
  std::string health_listen;
  std::string metrics_listen;
  std::string model_store;
  Seconds model_poll{2};
  std::string engine = "auto";
  std::string device = "auto";
  int max_inferences = 2;
  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string token_file;
  Seconds grace_period{20};
  bool until_stdin_closes = false;
  std::string own_folder;
  DispatcherOptions dispatcher;
};

// Serves until SIGTERM or SIGINT, then drains. Once it listens, it prints its addresses as one line
// of JSON on standard output. Call it before any other thread starts.
[[nodiscard]] absl::Status Serve(const ServerOptions& options);

}  // namespace k2ga

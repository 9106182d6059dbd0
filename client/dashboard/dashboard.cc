#include "client/dashboard/dashboard.h"

#include <httplib.h>

#include <atomic>
#include <thread>

#include "client/dashboard/api.h"
#include "client/dashboard/assets.h"
#include "client/dashboard/form.h"

namespace k2ga::dashboard {
namespace {

using httplib::Request;
using httplib::Response;

constexpr size_t kMaxUploadBytes = size_t{1} << 30;
// Each open page holds one thread for its watch.
constexpr size_t kThreads = 32;

// A page elsewhere can make the browser call here, directly or by pointing its own name at
// 127.0.0.1. The Host, Origin and Sec-Fetch-Site headers give both away.
bool IsOurs(const Request& request, int port) {
  const std::string host = request.get_header_value("Host");
  const std::string suffix = ":" + std::to_string(port);
  if (host != "127.0.0.1" + suffix && host != "localhost" + suffix) return false;
  if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host) {
    return false;
  }
  const std::string site = request.get_header_value("Sec-Fetch-Site");
  return site.empty() || site == "same-origin" || site == "none";
}

void ServeAsset(const Request& request, Response& response) {
  const std::string name = request.path == "/" ? "index.html" : request.path.substr(1);
  const auto asset = Assets().find(name);
  if (asset == Assets().end()) {
    response.status = 404;
    return;
  }
  const std::string extension = name.substr(name.rfind('.') + 1);
  response.set_content(
      extension == "html" ? WithOptionFields(asset->second) : std::string(asset->second),
      "text/" + (extension == "js" ? "javascript" : extension) + "; charset=utf-8");
}

}  // namespace

absl::Status Serve(const Client& client, int port,
                   const std::function<void(const std::string&)>& on_ready,
                   const std::stop_token& stop) {
  constexpr const char* kHost = "127.0.0.1";
  httplib::Server server;
  server.new_task_queue = [] { return new httplib::ThreadPool(kThreads); };
  server.set_payload_max_length(kMaxUploadBytes);
  // One request a connection, so that a refused request's body is never read as the next request.
  server.set_keep_alive_max_count(1);
  server.set_keep_alive_timeout(1);
  // The library's default would let a second dashboard share the port.
  server.set_socket_options([](int socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes));
  });
  server.set_default_headers(
      {{"Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Cache-Control", "no-store"}});
  server.set_pre_routing_handler([&port](const Request& request, Response& response) {
    if (IsOurs(request, port)) return httplib::Server::HandlerResponse::Unhandled;
    response.status = 403;
    response.set_content("Requests from other origins or for other hosts are refused.\n",
                         "text/plain");
    return httplib::Server::HandlerResponse::Handled;
  });
  AddApi(server, client, stop);
  server.Get("/[a-z_.]*", ServeAsset);

  if (port == 0 ? (port = server.bind_to_any_port(kHost)) < 0 : !server.bind_to_port(kHost, port)) {
    return absl::UnavailableError("cannot listen on port " + std::to_string(port) +
                                  "; choose another with --port");
  }
  std::atomic<bool> ended = false;
  const std::thread::id serving = std::this_thread::get_id();
  const std::stop_callback on_stop(stop, [&] {
    // stop() does nothing until the server runs.
    while (!server.is_running() && !ended && std::this_thread::get_id() != serving) {
      std::this_thread::yield();
    }
    server.stop();
  });
  on_ready(std::string("http://") + kHost + ":" + std::to_string(port) + "/");
  if (!stop.stop_requested()) server.listen_after_bind();
  ended = true;
  return absl::OkStatus();
}

}  // namespace k2ga::dashboard

#pragma once

#include <stop_token>

#include "client/cpp/client.h"

namespace httplib {
class Server;
}

namespace k2ga::dashboard {

// The routes under /api, which the page's scripts call. The client must outlive the server.
void AddApi(httplib::Server& server, const Client& client, const std::stop_token& stop);

}  // namespace k2ga::dashboard

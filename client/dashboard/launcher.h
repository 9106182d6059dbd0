#pragma once

#include <list>
#include <mutex>
#include <thread>

#include "client/cpp/client.h"
#include "client/dashboard/archive.h"

namespace k2ga::dashboard {

// Holds the calls of the solves that the page starts, so that closing the page does not cancel
// them, and puts their results into the archive. Thread-safe.
class Launcher {
 public:
  Launcher(Client client, Archive& archive) : client_(std::move(client)), archive_(archive) {}

  // Waits for the solve's first message, and gives its id.
  [[nodiscard]] absl::StatusOr<std::string> Start(v1::SolveRequest request,
                                                  std::shared_ptr<const app::Inquiry> inquiry);

  // Null for a solve that was started elsewhere, or long ago.
  [[nodiscard]] std::shared_ptr<const app::Inquiry> FindInquiry(const std::string& solve_id) const;

 private:
  struct Launch {
    std::string solve_id;
    std::shared_ptr<const app::Inquiry> inquiry;
    bool ended = false;
    std::jthread call;
  };

  const Client client_;
  Archive& archive_;
  mutable std::mutex mutex_;
  std::list<Launch> launches_;  // Newest first.
};

}  // namespace k2ga::dashboard

#pragma once

#include <list>
#include <memory>
#include <mutex>

#include "client/app/report/inquiry.h"
#include "k2ga/v1/service.pb.h"

namespace k2ga::dashboard {

// The results that the dashboard has seen, since a server forgets its own. Those that were used
// longest ago go when they take more than 1 GiB together. Thread-safe.
class Archive {
 public:
  struct Entry {
    // The result, with the summary, graph and history if a watch brought them.
    v1::WatchSolveResponse message;
    std::shared_ptr<const app::Inquiry> inquiry;  // Null for a solve that was started elsewhere.
  };

  // What `entry` lacks is taken from an earlier one for the same solve.
  void Keep(Entry entry);

  // Null if there is none.
  [[nodiscard]] std::shared_ptr<const Entry> Find(const std::string& solve_id);

 private:
  struct Kept {
    std::shared_ptr<const Entry> entry;
    size_t bytes;
    size_t inquiry_bytes;  // The solves of a sweep share theirs.
  };

  // Null if there is none. Otherwise it is moved to the front.
  std::shared_ptr<const Entry> Touch(const std::string& solve_id);

  std::mutex mutex_;
  std::list<Kept> kept_;  // Last used first.
};

}  // namespace k2ga::dashboard

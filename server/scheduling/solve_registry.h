#pragma once

#include "server/scheduling/solve.h"
#include "server/scheduling/ticker.h"

namespace k2ga {

// How many finished solves stay readable, and for how long. The oldest go first.
struct Retention {
  int count = 100;
  Seconds time{600};
  int64_t bytes = int64_t{256} << 20;
};

// The running and recently finished solves. Also makes the running ones tick. Thread-safe.
class SolveRegistry {
 public:
  explicit SolveRegistry(Retention retention);

  void Add(std::shared_ptr<Solve> solve);
  // Stops every solve, those added later too.
  void StopAll(StopReason reason);
  // Forgets finished solves past the retention.
  void Prune();

  // Null if there is none.
  [[nodiscard]] std::shared_ptr<Solve> Find(const std::string& id) const;
  // Newest first.
  [[nodiscard]] std::vector<std::shared_ptr<Solve>> List() const;

 private:
  struct Entry {
    std::shared_ptr<Solve> solve;
    // Set once it is seen to have ended.
    std::optional<Clock::time_point> end;
    int64_t bytes = 0;
  };

  const Retention retention_;
  mutable std::mutex mutex_;
  std::vector<Entry> entries_;
  std::optional<StopReason> stop_all_;
  Ticker ticker_;
};

}  // namespace k2ga

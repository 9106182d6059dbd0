#pragma once

#include <cstdint>

#include "server/runtime/executor.h"

namespace k2ga {

// The most that a server accepts. Each has a flag of the same name.
struct Limits {
  int64_t max_nodes = 5'000'000;
  int64_t max_edges = 50'000'000;
  int64_t max_message_bytes = int64_t{1} << 30;
  Seconds max_time_limit{24 * 3600};
  int max_jobs = 256;
  int64_t max_memory_bytes = int64_t{8} << 30;
};

}  // namespace k2ga
